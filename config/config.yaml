# Any of these can be changed for one run: snakemake --cores all --config scale=quick studies=gbo,mine

studies: [run, gbo, rsa, aro, adaptive_run, audit, competition]  # files in config/studies
scale: paper  # or quick: at most 3 runs, with a twentieth of the budget
results: computed  # or archived: take the runs from data/archive, and compute only those that it lacks
timeout: null  # or the seconds after which a job is stopped, and says where it was; its finished runs are kept

# The bearing signals of the ARO study: simulated; or the real CWRU recordings, from a folder or by download.
recordings: simulated  # or a folder's path, or download (26 MB, into data/cwru)

# Assumptions behind the estimated energy and CO2. A change restates both, and computes no run.
energy:
  watts_per_core: 10       # one busy core; for yours, divide the processor's rated power by its threads
  kg_co2_per_kwh: 0.25319
  measure: false           # true reads the processor's energy counters, if it has any

# A change here computes no run.
figures:
  column_width_mm: 90
  page_width_mm: 190
  font: DejaVu Sans
  font_size: 7
  formats: [pdf, png]      # or svg, tiff, eps
  dpi: 300
