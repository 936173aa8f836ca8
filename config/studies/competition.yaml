# Our champions beside the runs that the CEC competitions' entrants published. It needs no notebook of its own.
title: The competitions' champions at 10 dimensions
proposes: [L-SHADE, jSO, LSHADE-cnEpSin, LSHADE-SPACMA, NL-SHADE-LBC, L-SRTDE]
number_format: .3E
archived_curves: [cec2022]

experiments:
  cec2014:
    algorithms: [&lshade {name: lshade, printed_as: L-SHADE}]
    problems: [cec2014/*]
    <<: &official {dims: [10], population: 100, max_evaluations: official, runs: official, errors: true}
    printed_tables: [CEC2014]

  cec2017:
    algorithms: &champions
      - jade
      - shade
      - *lshade
      - &jso {name: jso, printed_as: jSO}
      - {name: lshade_cnepsin, printed_as: LSHADE-cnEpSin}
      - {name: lshade_spacma, printed_as: LSHADE-SPACMA}
      - &lbc {name: nl_shade_lbc, printed_as: NL-SHADE-LBC}
      - &lsrtde {name: lsrtde, printed_as: L-SRTDE}
    problems: &without_f2 [cec2017/1, "cec2017/[3-9]", "cec2017/??"]
    <<: *official
    printed_tables: [CEC2017]

  cec2020:
    algorithms: [*lshade, *jso, *lbc, *lsrtde]
    problems:
      - cec2020/1
      - cec2020/2
      - cec2020/3
      - "cec2020/4:unshifted"  # as the entrants had it
      - {name: cec2020/4, judged: false}
      - "cec2020/[5-9]"
      - cec2020/10
    <<: *official
    printed_tables: [CEC2020]

  cec2022:
    algorithms: *champions
    problems: [cec2022/*]
    <<: *official
    printed_tables: [CEC2022]

  cec2024:  # that year used the functions of CEC2017, with 25 runs
    algorithms: [*lsrtde]
    problems: *without_f2
    <<: *official
    runs: 25
    printed_tables: [CEC2024]

  # A cause, tested at 30 dimensions: at 10, most of these variants would read past their last variable.
  hybrids:
    algorithms: [*lsrtde]
    problems: [cec2017/11, "cec2017/1[4-9]", cec2017/29, cec2017/30]
    <<: &thirty {dims: [30], max_evaluations: official, runs: 25, errors: true, printed_tables: [CEC2024]}
  hybrids_x87:
    algorithms: [*lsrtde]
    problems:
      - {name: "cec2017/11:x87", printed_as: cec2017/11}
      - {name: "cec2017/14:x87", printed_as: cec2017/14}
      - {name: "cec2017/15:x87", printed_as: cec2017/15}
      - {name: "cec2017/16:x87", printed_as: cec2017/16}
      - {name: "cec2017/17:x87", printed_as: cec2017/17}
      - {name: "cec2017/18:x87", printed_as: cec2017/18}
      - {name: "cec2017/19:x87", printed_as: cec2017/19}
      - {name: "cec2017/29:x87", printed_as: cec2017/29}
      - {name: "cec2017/30:x87", printed_as: cec2017/30}
    <<: *thirty
    variant: x87 arithmetic
    basis: inferred

explanations:
  - text: >-
      L-SRTDE's published runs had the hybrid functions as the organisers' code computes them with x87 arithmetic,
      which cuts them into other pieces.
    lead: Its results on F29 and F30, which its authors' own program does not give here. We had seen all its runs.
    experiments: hybrids_x87
    fitted_on: ["cec2017/29:x87", "cec2017/30:x87"]

tables:
  1: {kind: printed_tests, experiment: cec2014, caption: L-SHADE against its entry to CEC2014.}
  2: {kind: printed_tests, experiment: cec2017, caption: Three champions against their entries to CEC2017.}
  3: {kind: printed_tests, experiment: cec2022, caption: NL-SHADE-LBC against its entry to CEC2022.}
  4: {kind: printed_tests, experiment: cec2024, caption: L-SRTDE against its authors' runs for CEC2024.,
      notes: "The quoted runs appear to have had other forms of F11, F14 to F19, F29 and F30."}
  5: {kind: beside_printed, experiment: cec2017, caption: "Means on CEC2017, beside its four best entries."}
  6: {kind: beside_printed, experiment: cec2020, caption: "Means on CEC2020, beside three of its entries.",
      notes: The entries had the earlier F4.}
  7: {kind: beside_printed, experiment: cec2022, caption: "Means on CEC2022, beside its three best entries.",
      notes: EA4eig's results on F9 and F12 fit minima that lie outside the box.}
  8: {kind: score, experiment: cec2022, caption: U-scores of our champions on CEC2022.}
figures:
  1: {kind: convergence, experiment: cec2022, caption: Convergence on CEC2022.}

findings:
  - >-
    L-SHADE's entry differs from ours on CEC2014 F14. It was made by version 1.0.0 of its code, whose archive its
    author has since corrected; ours has the corrected one. Means of 300 runs are 0.081 for 1.0.0, as published, 0.071
    for 1.0.1 with the same settings, and 0.072 for ours.
  - >-
    NL-SHADE-LBC on CEC2022 F12 seems to differ by chance. Runs end at 164.922 or 164.931: 13 of our 30 at the second,
    and 3 of theirs. In 300 runs of ours and 200 of their program, 23% and 22% do.
  - >-
    L-SRTDE's published runs differ on several hybrid functions, and on the compositions of those. They fit the
    organisers' code as it runs with x87 arithmetic. Their means alone are too few to confirm that; rank-sum tests of
    the runs themselves bear it out: at D = 30, six of the nine differ on the official functions, and none with x87.
    That they were built so is our inference.
  - >-
    L-SRTDE at D = 10 on F18, F19 and F30 is unexplained. The x87 pieces then reach past the last variable. Its program
    with those pieces gives F29 as published, but F19 and F30 about 1.6 lower, and F18's zeros fit another optimum.
  - >-
    The entries to CEC2020 had F4 without its shift and rotation, as the organisers' code did until January 2020. Each
    ships that version. Our L-SHADE's mean error is 0.14 on it, and 0.31 on the present one.
  - >-
    EA4eig's errors on CEC2022 F9 and F12 are those of minima outside the box. One branch of its program does not
    repair its trial points. In a box of ±300 our L-SHADE ends at EA4eig's errors, 185.5017 and 145.6619; in ±100 it
    ends at 229.28 and about 161.

assumptions:
  - matter: Published numbers
    choice: >-
      They are our statistics of the runs that the entrants published, but for LSHADE-cnEpSin's, which are its
      authors' own. Most come from third parties' copies of the organisers' files.
  - matter: JADE and SHADE
    choice: They have 100 members. We found no published runs of either on these suites.
