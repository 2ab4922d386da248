# line-length is this project's own feature.
pipelines:
  - deep: line-length
  - handcrafted: line-length
