# A study to copy. Run it with: snakemake --cores all --config studies=example
title: My optimizer against the field
experiments:
  cec:
    algorithms: &algorithms  # the first is compared with each of the others, problem by problem
      - {name: optimizers/my_optimizer.py, label: My ES}
      - run
      - {name: de, label: DE-0.9, params: {crossover: 0.9}}
      - lshade
      - ipop_cmaes
    problems: [cec2017/1, cec2017/3, cec2017/4, cec2017/5, cec2017/7, cec2017/10, cec2017/11, cec2017/21]
    dims: [10]
    max_evaluations: 2e4
    runs: 15
  design:
    algorithms: *algorithms
    # If your code reads files through another program or a C library, name them, so that an edit is seen:
    # {name: problems/my_model.py, data_files: [data/loads.h5, solver/]}
    problems: [problems/my_model.py, engineering/welded_beam, engineering/pressure_vessel]
    population: 30
    max_evaluations: 3000
    runs: 15
