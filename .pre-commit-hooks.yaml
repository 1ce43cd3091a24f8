- id: regex-equiv
  name: regex-equiv
  description: Check that each changed regex still does what it did.
  entry: regex-equiv diff --staged
  language: python
  # Patterns are paired across files, so the hook runs once, on the whole commit.
  pass_filenames: false
  files: (?i)\.(pyw?|[cm]?[jt]s|[jt]sx|java)$
  stages: [pre-commit]
