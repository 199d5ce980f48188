<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>fivefold</id>
  <name>Fivefold</name>
  <summary>Create, watch and repair disk arrays with five parity drives</summary>
  <description>
    <p>
      Fivefold keeps a volume on up to 1,024 data drives and five parity drives. It survives any four lost drives, and
      names a drive that silently returns wrong data, even while others are missing.
    </p>
    <ul>
      <li>A window, a command line and a service, with scrubs, hot spares, SMART and alerts</li>
      <li>Alerts by mail or webhook, and servers with no screen reached through ssh</li>
      <li>A demo to break and heal, which needs no spare drives</li>
      <li>A classroom with lessons, labs and worksheets on the code behind it</li>
    </ul>
  </description>
  <launchable type="desktop-id">fivefold.desktop</launchable>
  <provides>
    <binary>fivefold</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
