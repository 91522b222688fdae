CREATE TABLE members ( -- Those who may borrow.
  email TEXT PRIMARY KEY,
  name TEXT NOT NULL
);

CREATE TABLE books (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  copies INTEGER NOT NULL DEFAULT 1 -- How many the library owns.
);

CREATE TABLE loans (
  book_id INTEGER NOT NULL REFERENCES books,
  member_email TEXT NOT NULL REFERENCES members,
  since DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
  PRIMARY KEY (book_id, member_email)
);
