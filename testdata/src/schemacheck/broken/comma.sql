-- A comma too many.
CREATE TABLE notes (
  id INTEGER PRIMARY KEY,
);
