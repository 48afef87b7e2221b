site_name: GRASS Explorer
site_dir: build/site
use_directory_urls: false
theme:
  name: material
  font: false
