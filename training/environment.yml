# What training/run installs. The fonts are what the simulation prints with.
channels:
  - conda-forge
dependencies:
  - python=3.12.15
  - pytorch-cpu=2.13.0
  - numpy=2.5.4
  - scipy=1.18.1
  - pillow=12.3.0
  - font-ttf-dejavu=2.37
  - font-ttf-ibm-plex-sans=1.1.0
  - font-ttf-inconsolata=3.000
  - font-ttf-opensans=3.003
  - font-ttf-roboto=3.015
  - font-ttf-source-code-pro=2.038
  - font-ttf-ubuntu=0.83
