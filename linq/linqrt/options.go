package linqrt

import (
	"context"
	"database/sql"
)

// An Option configures a [DB].
type Option func(*settings)

type settings struct {
	cacheSize int
	retries   int
	hook      Hook
	isolation *sql.IsolationLevel // nil if the caller has chosen none
	server    *server

	// guessesSingleUse stands in for [Statement.SingleUse] in code that is too old to call that.
	guessesSingleUse bool
}

func settingsOf(opts []Option) settings {
	s := settings{cacheSize: 256, retries: 30, server: new(server)}
	for _, opt := range opts {
		opt(&s)
	}
	return s
}

// WithoutPrepare keeps no prepared statements, as a pooler such as PgBouncer
// may need. A driver's own cache is turned off in the driver: for pgx, with
// default_query_exec_mode.
func WithoutPrepare() Option { return WithCacheSize(0) }

// WithCacheSize keeps at most n prepared statements, in place of 256.
// With n < 1 it is [WithoutPrepare]. On MySQL, the server's limit may leave room for fewer.
func WithCacheSize(n int) Option { return func(s *settings) { s.cacheSize = n } }

// WithRetries runs a transaction, or a lone write on a pool, again at most n times,
// in place of 30, when it conflicts with another; see [DB.Atomic]. With n < 1 the conflict is returned.
func WithRetries(n int) Option { return func(s *settings) { s.retries = n } }

// WithIsolation sets the isolation of the transactions that generated methods begin, in place
// of [sql.LevelSerializable]. At a lower one, what a function has read may have changed by the
// time that it writes, unless it read that with ForUpdate. SQLite has one level, and ignores it.
func WithIsolation(level sql.IsolationLevel) Option {
	return func(s *settings) { s.isolation = &level }
}

// A Hook sees each statement before it runs, savepoints included. If done is
// not nil, it is called once with the outcome, after the last row is read.
// A Hook may be called from several goroutines at once.
type Hook func(ctx context.Context, e Event) (done func(error))

// An Event describes a statement to a [Hook].
type Event struct {
	Query string // the name of the query function
	SQL   string
	Args  []any
}

// WithHook adds a hook, for logging or tracing. Hooks are called in the order
// in which they were added, and their done functions in reverse.
func WithHook(hook Hook) Option {
	return func(s *settings) { s.hook = chain(s.hook, hook) }
}

func chain(outer, inner Hook) Hook {
	if outer == nil {
		return inner
	}
	if inner == nil {
		return outer
	}
	return func(ctx context.Context, e Event) func(error) {
		outerDone := outer(ctx, e)
		innerDone := inner(ctx, e)
		return func(err error) {
			if innerDone != nil {
				innerDone(err)
			}
			if outerDone != nil {
				outerDone(err)
			}
		}
	}
}
