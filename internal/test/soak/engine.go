package soak

import "github.com/linqvet/linqvet/internal/test/testdb"

const schema = `CREATE TABLE accounts (id bigint PRIMARY KEY, balance bigint NOT NULL);
CREATE TABLE entries (origin bigint NOT NULL, account bigint NOT NULL, amount integer NOT NULL, memo varchar(40) NOT NULL);
CREATE TABLE tallies (worker bigint PRIMARY KEY, hits bigint NOT NULL);
`

// An engine has the SQL that disturbs and inspects one. SQLite has no sessions, and so only migrations.
type engine struct {
	setup      string   // for the session that disturbs
	migrations []string // they can be run round and round
	sessions   string   // selects the ID of each connection under test
	kill       string   // ends the session %d
	prepared   string   // counts the statements that we have prepared on this connection
}

var engines = map[testdb.Engine]engine{
	testdb.SQLite: {migrations: []string{"ALTER TABLE entries ADD extra text", "ALTER TABLE entries DROP extra"}},
	testdb.Postgres: {
		migrations: []string{
			"ALTER TABLE entries ALTER memo TYPE varchar(50)", "ALTER TABLE entries ALTER amount TYPE bigint",
			"ALTER TABLE entries ALTER memo TYPE text", "ALTER TABLE entries ALTER amount TYPE integer",
		},
		sessions: "SELECT pid FROM pg_stat_activity WHERE application_name = current_schema()",
		kill:     "SELECT pg_terminate_backend(%d)",
		prepared: "SELECT COUNT(*) FROM pg_prepared_statements WHERE name NOT LIKE 'stmtcache%'", // those are pgx's own
	},
	testdb.MySQL: {
		// It does not see a deadlock that has a migration in it, so the migration must give way.
		setup: "SET lock_wait_timeout = 1;\n",
		migrations: []string{
			"ALTER TABLE entries MODIFY memo varchar(50) NOT NULL", "ALTER TABLE entries MODIFY amount bigint NOT NULL",
			"ALTER TABLE entries MODIFY memo text NOT NULL", "ALTER TABLE entries MODIFY amount integer NOT NULL",
		},
		sessions: "SELECT id FROM information_schema.processlist WHERE db = DATABASE() AND id <> CONNECTION_ID()",
		kill:     "KILL %d",
		prepared: "SELECT CAST(SUM(IF(variable_name = 'COM_STMT_PREPARE', 1, -1) * variable_value) AS SIGNED) FROM information_schema.session_status " +
			"WHERE variable_name IN ('COM_STMT_PREPARE', 'COM_STMT_REPREPARE', 'COM_STMT_CLOSE')",
	},
}
