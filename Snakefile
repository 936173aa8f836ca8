# study file -> a notebook for each experiment and algorithm -> Parquet runs -> the study's notebook -> report
#
#   snakemake --cores all [--config scale=quick studies=gbo,mine]
#
# Settings are in config/config.yaml. The logic is in metarepro.workflow.
from metarepro.snakefile import begin

session = begin(config, workflow)


onstart:
    session.start(workflow)


wildcard_constraints:
    scale="[^/]+",
    study="[^/]+",
    experiment="[^/]+",
    algorithm="[^/]+",


rule all:
    input:
        session.report.outputs,
        [plan.publication.outputs for plan in session.plans],
        session.results,
    message:
        f"Done. Open {session.report.outputs[0]}"


rule experiment:
    input:
        "data/jobs/{scale}/{study}/{experiment}/{algorithm}.json",
    output:
        # update() keeps the old result until the new one is whole.
        update("data/results/{scale}/{study}/{experiment}/{algorithm}.parquet"),
    log:
        "logs/{scale}/{study}/{experiment}/{algorithm}.ipynb",
    priority: lambda wildcards: session.priority(wildcards)
    resources:
        runtime=lambda wildcards, attempt: attempt * session.cost(wildcards).minutes_to_request,
        mem_mb=lambda wildcards: session.cost(wildcards).megabytes,
    message:
        "Running {wildcards.study}/{wildcards.experiment}/{wildcards.algorithm}"
    run:
        session.run(input[0], log[0])


if session.metered:

    rule share_measured_energy:
        input:
            session.results,
        output:
            touch(session.metered),
        run:
            session.share_energy()


for plan in session.plans:

    rule:
        name:
            f"publish_{plan.name}"
        input:
            session.metered,
            stamp=plan.publication.stamp,
            results=plan.results,
        output:
            plan.publication.outputs,
        log:
            f"logs/{plan.settings.scale}/{plan.name}.ipynb",
        priority: plan.publication.cost.priority
        resources:
            runtime=plan.publication.cost.minutes_to_request,
            mem_mb=plan.publication.cost.megabytes,
        message:
            f"Making the tables and figures in {plan.folder}"
        run:
            session.run(input.stamp, log[0])


rule html_report:
    input:
        stamp=session.report.stamp,
        studies=[plan.publication.outputs for plan in session.plans],
    output:
        session.report.outputs,
    log:
        f"logs/{session.report.stamp.stem}.ipynb",
    resources:
        runtime=session.report.cost.minutes_to_request,
        mem_mb=session.report.cost.megabytes,
    message:
        "Making the report"
    run:
        session.run(input.stamp, log[0])
