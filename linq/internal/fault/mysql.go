package fault

import (
	"regexp"
	"strconv"
)

// OfMySQL returns the Kind of an error of MySQL or MariaDB.
func OfMySQL(err error) Kind {
	switch mysqlNumber(err) {
	case 0:
		return ofTransport(err, Final)
	case 1213, 1020: // deadlock, record changed
		return Conflict
	case 1615, 1243, 1412: // prepare again, unknown statement, table rebuilt since the snapshot
		return Outdated
	case 1461:
		return Full
	case 1062, 1586, 1022:
		return Duplicate
	case 1451, 1452, 1216, 1217:
		return ForeignKey
	case 1927, 1317, 1053, 1180: // connection killed, statement killed, shutdown, error during commit
		return Unanswered
	case 1305:
		return NoSuchSavepoint
	}
	return Final
}

// numberInText matches how the driver starts a message. A user's value can only come after that.
var numberInText = regexp.MustCompile(`\bError (\d{4})(?: \(\w{5}\))?: `)

// mysqlNumber returns the number of the server's error, or 0.
func mysqlNumber(err error) uint64 {
	if field, ok := fieldOf(err, "MySQLError", "Number"); ok && field.CanUint() {
		return field.Uint()
	}
	match := numberInText.FindStringSubmatch(err.Error())
	if match == nil {
		return 0
	}
	number, _ := strconv.ParseUint(match[1], 10, 64)
	return number
}
