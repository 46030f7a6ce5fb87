"""Says which company a mention means: grouping within a document, the user's list, known companies, the linker."""
