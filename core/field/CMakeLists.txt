fivefold_library(fivefold_field fivefold_text)
# Unoptimised arithmetic would make every test above it crawl.
target_compile_options(fivefold_field PRIVATE $<$<CONFIG:Debug>:-O2>)
