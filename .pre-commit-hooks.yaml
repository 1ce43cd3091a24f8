- id: regex-equiv
  name: regex-equiv
  description: Check that changed regexes still do what they did.
  entry: regex-equiv diff --staged
  language: python
  # Patterns are paired across files, so the hook runs once, on the whole commit.
  pass_filenames: false
  # Any file can have a regex, including a script without an extension.
  always_run: true
  # Otherwise, pre-commit would hide the lines that say what was not checked.
  verbose: true
  stages: [pre-commit]
