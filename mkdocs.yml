site_name: GRASS Explorer
site_description: Spectral graph sparsification as a dashboard, a Python library and a command
site_dir: build/site
use_directory_urls: false
hooks: [docs/tools/site.py]
exclude_docs: tools/
not_in_nav: sample_graphs/
extra_css: [site.css]

theme:
  name: material
  font: false # The site loads nothing from elsewhere.
  icon: { logo: material/graph-outline }
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      primary: teal
      accent: deep orange
      toggle: { icon: material/weather-night, name: Switch to dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: teal
      accent: deep orange
      toggle: { icon: material/weather-sunny, name: Switch to light }

markdown_extensions:
  - pymdownx.highlight: { pygments_lang_class: true }
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      # The same anchors as the plain files have on a code host.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Home: index.md
      - tutorial.md
      - choosing.md
  - Recipes:
      - recipes/similarity.md
      - recipes/preconditioner.md
      - recipes/clusters.md
      - recipes/gephi.md
      - recipes/class.md
  - The method:
      - notebooks/grass-in-a-page.md
      - method.md
      - solving.md
  - Reference:
      - library.md
      - plots.md
      - command.md
      - dashboard.md
      - formats.md
      - hosting.md
  - Evidence:
      - measurements.md
      - paper.md
  - The project:
      - upgrading.md
      - architecture.md
