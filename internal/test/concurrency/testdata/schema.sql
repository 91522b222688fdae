CREATE TABLE queues (id bigint PRIMARY KEY, open boolean NOT NULL);
CREATE TABLE tasks (id bigint PRIMARY KEY, queue_id bigint NOT NULL, worker int NOT NULL, claims int NOT NULL, done boolean NOT NULL);
CREATE INDEX tasks_worker ON tasks (worker, id);
CREATE TABLE counters (name varchar(20) PRIMARY KEY, hits bigint NOT NULL);
CREATE TABLE leases (name varchar(20) PRIMARY KEY, holder int NOT NULL, expires bigint NOT NULL);
CREATE TABLE accounts (id bigint PRIMARY KEY, balance bigint NOT NULL);
CREATE TABLE transfers (
  id bigint PRIMARY KEY, payer bigint NOT NULL, payee bigint NOT NULL, amount bigint NOT NULL,
  FOREIGN KEY (payer) REFERENCES accounts (id)
);
CREATE TABLE notes (
  id {auto} PRIMARY KEY, body varchar(20) NOT NULL,
  token varchar(36) NOT NULL DEFAULT {token} UNIQUE,
  made {time} NOT NULL DEFAULT {now},
  length int GENERATED ALWAYS AS (length(body)) STORED
);
