# sqlc v1.31.1 writes the two packages here: run "sqlc generate" in this folder.
version: "2"
sql:
  - engine: postgresql
    schema: ../schema.sql
    queries: postgres.sql
    gen:
      go:
        out: onpgx
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
  - engine: sqlite
    schema: ../schema.sql
    queries: sqlite.sql
    gen:
      go:
        out: onsqlite
        emit_prepared_queries: true
        emit_pointers_for_null_types: true
