ALTER TABLE notes ADD author TEXT NOT NULL;
CREATE INDEX notes_author_idx ON notes (author);
