<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="en">
<context>
    <name>QObject</name>
    <message numerus="yes">
        <source>%L1 repaired</source>
        <translation>
            <numerusform>%L1 repaired</numerusform>
            <numerusform>%L1 repaired</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%L1 to repair</source>
        <translation>
            <numerusform>%L1 to repair</numerusform>
            <numerusform>%L1 to repair</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%L1 uncorrectable</source>
        <translation>
            <numerusform>%L1 uncorrectable</numerusform>
            <numerusform>%L1 uncorrectable</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%L1 block(s)</source>
        <translation>
            <numerusform>%L1 block</numerusform>
            <numerusform>%L1 blocks</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%L1 block(s) are past automatic repair, and were left as they are.</source>
        <translation>
            <numerusform>%L1 block is past automatic repair, and was left as it is.</numerusform>
            <numerusform>%L1 blocks are past automatic repair, and were left as they are.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n more</source>
        <translation>
            <numerusform>%n more</numerusform>
            <numerusform>%n more</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::Message</name>
    <message numerus="yes">
        <source>{n} member</source>
        <comment>{n} members</comment>
        <translation>
            <numerusform>{n} member</numerusform>
            <numerusform>{n} members</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>At least {n} set of {} fits so far.</source>
        <comment>At least {n} sets of {} fit so far.</comment>
        <translation>
            <numerusform>At least {n} set of {} fits so far.</numerusform>
            <numerusform>At least {n} sets of {} fit so far.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} set of {} fits so far.</source>
        <comment>{n} sets of {} fit so far.</comment>
        <translation>
            <numerusform>{n} set of {} fits so far.</numerusform>
            <numerusform>{n} sets of {} fit so far.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>at most {n} data member</source>
        <comment>at most {n} data members</comment>
        <translation>
            <numerusform>at most {n} data member</numerusform>
            <numerusform>at most {n} data members</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} unknown</source>
        <comment>{n} unknowns</comment>
        <translation>
            <numerusform>{n} unknown</numerusform>
            <numerusform>{n} unknowns</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} check</source>
        <comment>{n} checks</comment>
        <translation>
            <numerusform>{n} check</numerusform>
            <numerusform>{n} checks</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} lost</source>
        <comment>{n} lost</comment>
        <translation>
            <numerusform>{n} lost</numerusform>
            <numerusform>{n} lost</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} wrong</source>
        <comment>{n} wrong</comment>
        <translation>
            <numerusform>{n} wrong</numerusform>
            <numerusform>{n} wrong</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>and {n} more</source>
        <comment>and {n} more</comment>
        <translation>
            <numerusform>and {n} more</numerusform>
            <numerusform>and {n} more</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} wrong member</source>
        <comment>{n} wrong members</comment>
        <translation>
            <numerusform>{n} wrong member</numerusform>
            <numerusform>{n} wrong members</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>One explanation by {}</source>
        <comment>{n} explanations by {}</comment>
        <translation>
            <numerusform>One explanation by {}</numerusform>
            <numerusform>{n} explanations by {}</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{} is found out and corrected on every read.</source>
        <comment>{} are found out and corrected on every read.</comment>
        <translation>
            <numerusform>{} is found out and corrected on every read.</numerusform>
            <numerusform>{} are found out and corrected on every read.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>Past the guarantee, but {} is found out from whole blocks and corrected.</source>
        <comment>Past the guarantee, but {} are found out from whole blocks and corrected.</comment>
        <translation>
            <numerusform>Past the guarantee, but {} is found out from whole blocks and corrected.</numerusform>
            <numerusform>Past the guarantee, but {} are found out from whole blocks and corrected.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>No check that is left can see that {} is lying, so wrong data is returned as good.</source>
        <comment>No check that is left can see that {} are lying, so wrong data is returned as good.</comment>
        <translation>
            <numerusform>No check that is left can see that {} is lying, so wrong data is returned as good.</numerusform>
            <numerusform>No check that is left can see that {} are lying, so wrong data is returned as good.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} byte</source>
        <comment>{n} bytes</comment>
        <translation>
            <numerusform>{n} byte</numerusform>
            <numerusform>{n} bytes</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>{n} day</source>
        <comment>{n} days</comment>
        <translation>
            <numerusform>{n} day</numerusform>
            <numerusform>{n} days</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ArrayActions</name>
    <message numerus="yes">
        <source>%n member(s)</source>
        <translation>
            <numerusform>%n member</numerusform>
            <numerusform>%n members</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ArrayNotes</name>
    <message numerus="yes">
        <source>Also set aside: %n more.</source>
        <translation>
            <numerusform>Also set aside: %n more.</numerusform>
            <numerusform>Also set aside: %n more.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ArrayPage</name>
    <message numerus="yes">
        <source>%n data + %1 parity, with checksums  ·  %2 of %3 written</source>
        <translation>
            <numerusform>%n data + %1 parity, with checksums  ·  %2 of %3 written</numerusform>
            <numerusform>%n data + %1 parity, with checksums  ·  %2 of %3 written</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n data + %1 parity  ·  %2 of %3 written</source>
        <translation>
            <numerusform>%n data + %1 parity  ·  %2 of %3 written</numerusform>
            <numerusform>%n data + %1 parity  ·  %2 of %3 written</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln alert(s)</source>
        <translation>
            <numerusform>%Ln alert</numerusform>
            <numerusform>%Ln alerts</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::Bay</name>
    <message numerus="yes">
        <source>%L1 fixed</source>
        <translation>
            <numerusform>%L1 fixed</numerusform>
            <numerusform>%L1 fixed</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%L1 wrong</source>
        <translation>
            <numerusform>%L1 wrong</numerusform>
            <numerusform>%L1 wrong</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ByteMap</name>
    <message numerus="yes">
        <source>%Ln undamaged</source>
        <translation>
            <numerusform>%Ln undamaged</numerusform>
            <numerusform>%Ln undamaged</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln put right</source>
        <translation>
            <numerusform>%Ln put right</numerusform>
            <numerusform>%Ln put right</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln given up</source>
        <translation>
            <numerusform>%Ln given up</numerusform>
            <numerusform>%Ln given up</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln fooled</source>
        <translation>
            <numerusform>%Ln fooled</numerusform>
            <numerusform>%Ln fooled</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ComparisonCard</name>
    <message numerus="yes">
        <source>Whole. Safe for %n more loss(es)</source>
        <translation>
            <numerusform>Whole. Safe for %n more loss</numerusform>
            <numerusform>Whole. Safe for %n more losses</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::DrivesPage</name>
    <message numerus="yes">
        <source>%L1 byte(s), in sectors of %L2</source>
        <translation>
            <numerusform>%L1 byte, in sectors of %L2</numerusform>
            <numerusform>%L1 bytes, in sectors of %L2</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n attached</source>
        <translation>
            <numerusform>%n attached</numerusform>
            <numerusform>%n attached</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n could join an array</source>
        <translation>
            <numerusform>%n could join an array</numerusform>
            <numerusform>%n could join an array</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::HistoryTab</name>
    <message numerus="yes">
        <source>Exported %L1 event(s).</source>
        <translation>
            <numerusform>Exported %L1 event.</numerusform>
            <numerusform>Exported %L1 events.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::JobCard</name>
    <message numerus="yes">
        <source>runs every %Ln day(s)</source>
        <translation>
            <numerusform>runs every %Ln day</numerusform>
            <numerusform>runs every %Ln days</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::PlanPreview</name>
    <message numerus="yes">
        <source>%n data + %1 parity</source>
        <translation>
            <numerusform>%n data + %1 parity</numerusform>
            <numerusform>%n data + %1 parity</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n member(s), of %1 each.</source>
        <translation>
            <numerusform>%n member, of %1 each.</numerusform>
            <numerusform>%n members, of %1 each.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ProtectionMeter</name>
    <message numerus="yes">
        <source>Protection: all %n unit(s) free</source>
        <translation>
            <numerusform>Protection: all %n unit free</numerusform>
            <numerusform>Protection: all %n units free</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n lost</source>
        <translation>
            <numerusform>%n lost</numerusform>
            <numerusform>%n lost</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n wrong</source>
        <translation>
            <numerusform>%n wrong</numerusform>
            <numerusform>%n wrong</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%1 × %n wrong</source>
        <translation>
            <numerusform>%1 × %n wrong</numerusform>
            <numerusform>%1 × %n wrong</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::ReliabilityPage</name>
    <message numerus="yes">
        <source>%n year(s)</source>
        <translation>
            <numerusform>a year</numerusform>
            <numerusform>%n years</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::Scenario</name>
    <message numerus="yes">
        <source>in this field the lab takes 1 to %n value(s).</source>
        <translation>
            <numerusform>in this field the lab takes 1 to %n value.</numerusform>
            <numerusform>in this field the lab takes 1 to %n values.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::SimulateTab</name>
    <message numerus="yes">
        <source>%1 (%n member(s))</source>
        <translation>
            <numerusform>%1 (%n member)</numerusform>
            <numerusform>%1 (%n members)</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>Losing any of %n member(s) next would be fatal.</source>
        <translation>
            <numerusform>Losing any of %n member next would be fatal.</numerusform>
            <numerusform>Losing any of %n members next would be fatal.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::StripeTools</name>
    <message numerus="yes">
        <source>Only the first %n byte(s) fit.</source>
        <translation>
            <numerusform>Only the first byte fits.</numerusform>
            <numerusform>Only the first %n bytes fit.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>fivefold::ui::SyndromesTab</name>
    <message numerus="yes">
        <source>Only the latest %n finding(s) keep their syndrome, and that one is older. History still lists it.</source>
        <translation>
            <numerusform>Only the latest finding keeps its syndrome, and that one is older. History still lists it.</numerusform>
            <numerusform>Only the latest %n findings keep their syndrome, and that one is older. History still lists it.</numerusform>
        </translation>
    </message>
</context>
</TS>
