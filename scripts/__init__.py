"""The steps of `project.yml`. They belong to the repository, not to the installed package."""
