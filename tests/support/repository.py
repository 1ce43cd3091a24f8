"""A git repository to make changes in."""

import os
import subprocess

import regex_equiv as rx


class Repository:
    def __init__(self, folder):
        self.folder = folder
        self.git("init", "-q")

    def git(self, *arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        environment = {**os.environ, "GIT_CONFIG_GLOBAL": os.devnull}
        subprocess.run(["git", *identity, *arguments], cwd=self.folder, env=environment, check=True)

    def write(self, files):
        for name, content in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if content is None:
                path.unlink()
            else:
                path.write_bytes(content.encode() if isinstance(content, str) else content)

    def commit(self, files):
        self.write(files)
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", "change")

    def changes(self, old, new, **options):
        """The JSON of each change between two commits."""
        self.commit(old)
        self.commit(new)
        return [
            change.as_dict() for change in rx.check_changes("HEAD~", folder=self.folder, **options)
        ]

    def edit(self, name, template, old, new):
        """The changes when `old` becomes `new` in the place of § in a file."""
        return self.changes(*({name: template.replace("§", pattern)} for pattern in (old, new)))
