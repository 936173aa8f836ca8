usage:
  mandatory-flags:
    desc: None. First install the package into Snakemake's own environment, as the README says.
    flags:
  software-stack-deployment:  # the Snakefile imports the package, so rules have no environments of their own
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
