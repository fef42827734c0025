# What locostd refuses to read. Each limit is far above real use, and stops a damaged file from
# taking all the time or memory of the machine. `what` completes "more than <most> ...".
line_bytes:
  most: 16_000_000
  what: bytes in one line or quoted cell
  why: A row of 16,384 numbers takes about 0.4 MB.
columns:
  most: 20_000
  what: columns
  why: Excel stops at 16,384, and real tables have about 80.
text_bytes:
  most: 1_000_000_000
  what: bytes in a text export that is read whole, such as a .mot file
  why: Ten minutes of two force plates at 2,000 Hz take 0.3 GB. Tables are streamed and have no limit.
document_bytes:
  most: 64_000_000
  what: bytes in a YAML, JSON, TOML or XML file
  why: An OpenSim model takes about 1 MB, and the manifest of 10,000 trials about 30 MB.
document_depth:
  most: 64
  what: levels of nesting
  why: Recipes, TSDF metadata, OpenSim models and MATLAB structs stay under 20.
document_values:
  most: 2_000_000
  what: values in a YAML or XML file, counting each use of an alias
  why: A range profile of 14 tasks at 150 phases holds about 0.5 million.
unpacked_bytes:
  most: 4_000_000_000
  what: bytes of unpacked data in a workbook or MATLAB file
  why: These are read whole. A week of one IMU at 100 Hz takes 3.4 GB.
sheet_cells:
  most: 100_000_000
  what: cells in one sheet, from A1 to the last cell in use
  why: A full sheet of 1,048,576 rows and 80 columns has 84 million.
parquet_footer_bytes:
  most: 500_000_000
  what: bytes in a parquet file's footer
  why: 10,000 row groups of 80 columns take about 100 MB.
