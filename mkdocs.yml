# The manual as a site: `make docs`, and then open site/index.html. It needs no server or network.
site_name: grid-harness
site_description: Power grid oscillations, from Modelica models to damping control
strict: true

nav:
  - Contents: index.md
  - Learn:
      - Tutorial: tutorial.md
      - Recipes: recipes.md
      - Gallery: gallery.md
  - Do:
      - Models:
          - Models and simulation: simulation.md
          - Looking at a model: inspecting.md
          - Modal analysis: modal.md
          - Importing PSS/E cases: import.md
          - OpenIPSL: openipsl.md
          - OpenModelica: openmodelica.md
          - Other tools' FMUs: fmus.md
      - Measurements:
          - Reading recordings: reading.md
          - Modes from a recording: identification.md
          - Optimal probing: probing.md
          - Watching oscillations: oscillations.md
          - Locating a source: locating.md
          - Live PMU streams: streams.md
      - Control:
          - Damping from a few PMUs: pmu_damping.md
          - Wide-area damping control: wadc.md
          - Other controls: controls.md
      - Studies:
          - Campaigns: campaigns.md
          - Regression checks: checks.md
          - Reports and figures: reports.md
          - In Python: python.md
          - Extending: extending.md
  - Look up:
      - Installing, and the command line: cli.md
      - Python API:
          - All public names: api.md
          - "harness: models": reference/models.md
          - "harness: runs": reference/runs.md
          - "harness: recordings": reference/recordings.md
          - "harness: modal analysis": reference/modal.md
          - "harness: studies": reference/studies.md
          - "harness: errors": reference/errors.md
          - harness.identify: reference/identify.md
          - harness.probing: reference/probing.md
          - harness.monitor: reference/monitor.md
          - harness.locate: reference/locate.md
          - harness.stream: reference/stream.md
          - harness.damping: reference/damping.md
      - Networks: networks.md
      - The Modelica library: library.md
      - Batteries, PV and inverters: inverters.md
      - The built-in compiler: compiler.md
      - Power flow files: case_files.md
      - File formats: formats.md
  - Understand:
      - Theory and glossary: theory.md
      - Results: results.md
      - Speed: speed.md
      - Architecture: architecture.md
      - Bibliography: bibliography.md

exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the reader's own fonts, so that nothing is fetched
  icon:
    logo: material/sine-wave
  palette:
    primary: blue grey
    accent: blue
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.tabs
    - search.highlight

extra:
  generator: false
  polyfills:
    - site/iframe-worker.js  # under this name, it replaces the one that `offline` would fetch

extra_css:
  - site/style.css

hooks:
  - docs/site/hooks.py

markdown_extensions:
  - admonition
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # as GitHub does

plugins:
  - search:
      separator: '[\s\-.,:()\[\]]+'  # so that `estimate` finds `identify.estimate()`
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list  # tables are too wide for a phone
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            show_symbol_type_heading: true
            signature_crossrefs: true
            line_length: 80
