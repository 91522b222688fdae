CREATE TABLE IF NOT EXISTS jobs (
  id           INTEGER PRIMARY KEY,
  name         TEXT NOT NULL UNIQUE,
  payload      TEXT NOT NULL,
  state        TEXT NOT NULL DEFAULT 'pending',
  due          DATETIME NOT NULL,
  attempts     INTEGER NOT NULL,
  max_attempts INTEGER NOT NULL DEFAULT 3,
  last_error   TEXT
);
CREATE INDEX IF NOT EXISTS jobs_due ON jobs (due) WHERE state = 'pending';
