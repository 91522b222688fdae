package fault

import (
	"errors"
	"regexp"
	"strings"
)

// OfPostgres returns the Kind of an error of PostgreSQL.
func OfPostgres(err error) Kind {
	switch state := sqlState(err); {
	case state == "":
		return ofTransport(err, Suspect) // pgx encodes an argument for the type that it had when prepared
	case state == "40001", state == "40P01": // serialization failure, deadlock
		return Conflict
	case state == "26000", state == "0A000" && isFromPlanCache(err): // statement deallocated, result type changed
		return Outdated
	case state == "42883", state == "42804": // no such operator, type mismatch
		return Mistyped
	case state == "23505":
		return Duplicate
	case state == "23503", state == "23001": // the second is for ON DELETE RESTRICT, from PostgreSQL 18 on
		return ForeignKey
	case strings.HasPrefix(state, "08"), strings.HasPrefix(state, "57P"): // connection failure, shutdown
		return Unanswered
	case strings.HasPrefix(state, "22"): // an argument is parsed as the type that it had
		return Suspect
	}
	return Final
}

// stateInText matches how pgx and lib/pq end a message. A user's value can only come before that.
var stateInText = regexp.MustCompile(`(?s)(?:.*\(SQLSTATE |\bpq: .*\()([0-9A-Z]{5})\)`)

func sqlState(err error) string {
	var server interface{ SQLState() string }
	if errors.As(err, &server) {
		return server.SQLState()
	}
	if match := stateInText.FindStringSubmatch(err.Error()); match != nil {
		return match[1]
	}
	return ""
}

// isFromPlanCache tells a changed result type from all else that is "not supported". The message may be in any language.
func isFromPlanCache(err error) bool {
	for _, typeName := range []string{"PgError", "Error"} {
		if routine, ok := fieldOf(err, typeName, "Routine"); ok {
			return routine.String() == "RevalidateCachedQuery"
		}
	}
	return strings.Contains(err.Error(), "cached plan must not change result type")
}
