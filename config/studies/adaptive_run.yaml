title: Adaptive-RUN (LSRUN and HRUN)
citation: >-
  Kana and Ahmad (2023). An Effective Runge-Kutta Optimizer Based on Adaptive Population Size and Search Step
  Size. Computers, Materials & Continua. doi:10.32604/cmc.2023.040775
proposes: [LSRUN, HRUN]
caveat: LSRUN and HRUN are reconstructions, and the functions are substitutes.
number_format: .2E
archived_curves: [main]
notebook: notebooks/papers/adaptive_run.ipynb

# The notebook makes those that have no kind.
tables: [1, 2, 3, carbon, timing_noise]
figures: {
  3, 7, 8,
  10: {kind: convergence, experiment: main, algorithms: [lsrun, hrun, run],
       caption: "Convergence of LSRUN, HRUN and RUN."},
  fitness_boxes: {kind: boxes, experiment: main, algorithms: [lsrun, hrun, run, sma, eo, hgs], caption: Final errors.},
  cost_boxes,
}

experiments:
  # The paper is about time, so the algorithms of each experiment take turns in one job. "RUN again" repeats
  # RUN's runs exactly, so its times differ from RUN's by noise alone.
  main:
    algorithms: [lsrun, hrun, run, sma, eo, hgs, {name: run, label: RUN again}]
    interleave: true
    problems:
      - {name: classic/bent_cigar, label: F1, group: unimodal}
      - {name: classic/sum_of_powers, label: F2, group: unimodal}
      - {name: "classic/zakharov:unweighted", label: F3, group: unimodal}
      - {name: "classic/rosenbrock:wide", label: F4, group: unimodal}
      - {name: classic/discus, label: F5, group: unimodal}
      - {name: classic/elliptic, label: F6, group: unimodal}
      - {name: classic/noisy_quartic, label: F7, group: unimodal}
      - {name: classic/expanded_schaffer_f6, label: F8, group: multimodal}
      - {name: classic/rastrigin, label: F9, group: multimodal}
      - {name: classic/levy, label: F10, group: multimodal}
      - {name: classic/modified_schwefel, label: F11, group: multimodal}
      - {name: classic/ackley, label: F12, group: multimodal}
      - {name: classic/weierstrass, label: F13, group: multimodal}
      - {name: classic/happycat, label: F14, group: multimodal}
      - {name: classic/griewank, label: F15, group: multimodal}
      - {name: classic/penalised, label: F16, group: multimodal}
      - {name: classic/schwefel_2_26, label: F17, group: multimodal}
      - {name: classic/goldstein_price, label: F18, group: fixed}
      - {name: classic/hartmann_3, label: F19, group: fixed}
      - {name: classic/hartmann_6, label: F20, group: fixed}
      - {name: classic/shekel_5, label: F21, group: fixed}
      - {name: classic/shekel_7, label: F22, group: fixed}
      - {name: classic/shekel_10, label: F23, group: fixed}
    dims: [30]
    population: 100
    iterations: 500
    runs: 20
    basis: assumed

  dimensions:
    <<: &scaling
      algorithms: [lsrun, hrun, run]
      interleave: true
      problems:
        - {name: "classic/rosenbrock:wide", label: F4}
      population: 100
      runs: 20
      basis: assumed
    dims: [10, 30, 50, 100, 200, 500]
    iterations: 500

  iterations_250: {<<: *scaling, dims: [30], iterations: 250}
  iterations_500: {<<: *scaling, dims: [30], iterations: 500}
  iterations_1000: {<<: *scaling, dims: [30], iterations: 1000}
  iterations_2000: {<<: *scaling, dims: [30], iterations: 2000}
  iterations_4000: {<<: *scaling, dims: [30], iterations: 4000}

  sizes:
    algorithms: [lsrun, hrun]
    interleave: true
    problems: [classic/sphere]
    dims: [2]
    population: 100
    iterations: 500
    runs: 1
    record: true

# Our copy has the text about Tables 1 to 3, but not their bodies.
claims:
  - text: LSRUN is faster than RUN.
    source: the abstract; section 4, Table 3
    check: beats
    algorithm: lsrun
    against: run
    experiments: main
    measure: runtime
  - text: LSRUN is faster than RUN on every function.
    source: section 4, Table 1
    check: beats_everywhere
    algorithm: lsrun
    against: run
    experiments: main
    measure: runtime
  - text: LSRUN's mean fitness is as good as RUN's, or better, on every function.
    source: section 4, Tables 1 and 3
    check: never_worse
    algorithm: lsrun
    against: run
    experiments: main
  - text: HRUN is faster than RUN.
    source: the abstract; section 4, Table 3
    check: beats
    algorithm: hrun
    against: run
    experiments: main
    measure: runtime
  - text: HRUN is faster than RUN on every function.
    source: section 4, Table 1
    check: beats_everywhere
    algorithm: hrun
    against: run
    experiments: main
    measure: runtime
  - text: HRUN's mean fitness is as good as RUN's, or better, on every function.
    source: section 4, Tables 1 and 3
    check: never_worse
    algorithm: hrun
    against: run
    experiments: main
  - text: LSRUN ranks first of six in fitness.
    source: section 4, Table 2
    check: ranks_first
    algorithm: lsrun
    against: &six [hrun, run, sma, eo, hgs]
    experiments: main
  - text: LSRUN ranks first of six in runtime.
    source: section 4, Table 2
    check: ranks_first
    algorithm: lsrun
    against: *six
    experiments: main
    measure: runtime
  - text: LSRUN ranks first of six in carbon footprint.
    source: section 4
    check: ranks_first
    algorithm: lsrun
    against: *six
    experiments: main
    measure: carbon

assumptions:
  - matter: LSRUN and HRUN
    choice: >-
      Our copy lacks the equations, and we know of no code. We follow the prose: the population halves once,
      and a seeker step then runs for each member. Halving midway, and the formulas of the step, are our
      choices. The docstring of optimizers/_adaptive_run.py says what the prose settles and what it leaves open.
  - matter: RUN
    choice: >-
      The paper describes RUN as it was printed, and does not say which program it ran. We follow the code of
      RUN's authors, in RUN itself and inside LSRUN and HRUN.
  - matter: The 23 functions
    choice: >-
      Our copy calls them CEC-2017 and does not list them, and that suite has no fixed-dimension group. We use
      the RUN paper's 14 functions and nine classic ones, in the stated groups of 7, 10 and 6.
  - matter: SMA, EO and HGS
    choice: Our copy gives no parameters. Each follows its authors' code.
  - matter: Runtime
    choice: >-
      CPU time of our compiled code, where the paper timed MATLAB. The two weigh an algorithm's own arithmetic
      very differently, so rankings by time need not carry over.
  - matter: Carbon
    choice: >-
      Estimated from CPU time at a fixed power, with the paper's 0.25319 kg/kWh by default. The paper
      estimated power with Joulemeter.
  - matter: Figures 7 and 8
    choice: >-
      Our copy names no function or ranges. We use Rosenbrock's function (F4), 10 to 500 dimensions, and 250
      to 4000 iterations.

findings:
  - >-
    These findings are about our reconstruction, on substitute functions. They neither confirm nor contradict
    the paper.
  - >-
    Our LSRUN and HRUN make about a tenth fewer calls than RUN, and take less CPU time. SMA, EO and HGS make
    fewer calls still, and in our compiled code take less time than all three.
  - >-
    Both reach exactly 0 on four unimodal functions where RUN's mean is just above it, below 1e-200. Both end
    worse than RUN on Rosenbrock's function (F4) and the penalised one (F16), where the paper reports no loss
    on any of its own functions. The difference is unexplained.
