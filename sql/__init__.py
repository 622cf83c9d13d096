"""The warehouse's migrations, views, queries and examples, as .sql files."""
