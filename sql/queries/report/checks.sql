-- Every check, with its title and description.
SELECT * FROM checks
