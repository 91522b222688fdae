CREATE TABLE IF NOT EXISTS jobs (
  id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name         text NOT NULL UNIQUE,
  payload      text NOT NULL,
  state        text NOT NULL DEFAULT 'pending',
  due          timestamptz NOT NULL,
  attempts     bigint NOT NULL,
  max_attempts bigint NOT NULL DEFAULT 3,
  last_error   text
);
CREATE INDEX IF NOT EXISTS jobs_due ON jobs (due) WHERE state = 'pending';
