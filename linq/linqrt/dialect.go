package linqrt

import (
	"database/sql"
	"fmt"

	"github.com/linqvet/linqvet/linq/internal/sqldriver"
)

// A Dialect is a kind of database engine.
type Dialect uint8

// The dialects. MySQL includes MariaDB.
const (
	SQLite Dialect = iota
	Postgres
	MySQL
)

// String returns the dialect's name as the linq:dialect directive spells it.
func (d Dialect) String() string {
	if int(d) >= len(engines) {
		return fmt.Sprintf("Dialect(%d)", d)
	}
	return engines[d].name
}

// An engine is all that differs between dialects at run time.
type engine struct {
	*sqldriver.Engine

	name             string
	numbersArguments bool   // $1 in place of ?
	defaultValue     string // makes the engine assign an auto column
	maxArguments     int
	maxBatchBytes    int
	serializable     sql.IsolationLevel
	zonelessTimes    bool // the driver puts a stored wall clock in a zone of its choice
	countsNested     bool // a nested collection starts with its length, as it may be cut short
	failsWhole       bool // after a statement fails, its transaction cannot go on

	hasDefaultWord bool   // a tuple can say DEFAULT; otherwise the column must be left out
	changesRowOnce bool   // one INSERT cannot meet the same key twice, and change its row
	returningProbe string // gives 1 if an INSERT can return rows; "" if it always can
}

var engines = [...]engine{
	SQLite: {
		Engine:        sqldriver.SQLite,
		name:          "sqlite",
		defaultValue:  "NULL",
		maxArguments:  32766,
		maxBatchBytes: 16 << 20,
		serializable:  sql.LevelDefault, // the only level there is
	},
	Postgres: {
		Engine:           sqldriver.Postgres,
		name:             "postgres",
		numbersArguments: true,
		defaultValue:     "DEFAULT",
		maxArguments:     65535,
		maxBatchBytes:    16 << 20,
		serializable:     sql.LevelSerializable,
		failsWhole:       true,
		hasDefaultWord:   true,
		changesRowOnce:   true,
	},
	MySQL: {
		Engine:         sqldriver.MySQL,
		name:           "mysql",
		defaultValue:   "DEFAULT",
		maxArguments:   65535,
		maxBatchBytes:  512 << 10, // half of the smallest default of max_allowed_packet
		serializable:   sql.LevelSerializable,
		zonelessTimes:  true,
		countsNested:   true,
		hasDefaultWord: true,
		returningProbe: "SELECT 0 /*M!100500 + 1 */",
	},
}
