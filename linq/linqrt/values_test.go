package linqrt_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

var instant = time.Date(2024, 2, 29, 23, 59, 58, 123456789, time.UTC)

const awkward = "é😀 \"q\" \\ {a,b} NULL\n\x01'"

type code struct{ text string }

func (c *code) Value() (driver.Value, error) {
	if c.text == "" {
		return nil, errors.New("empty code")
	}
	return c.text, nil
}

func TestValuesSurviveTheEngines(t *testing.T) {
	test := func(t *testing.T, s *server) {
		s.exec("CREATE TABLE v (i bigint, u bigint, f double precision, b boolean, s text, d decimal(30, 4), " +
			s.pick("x blob, e blob, at datetime, c text, p bigint)", "x bytea, e bytea, at timestamptz, c text, p bigint)",
				"x blob, e blob, at datetime(6), c text, p bigint) CHARSET utf8mb4"))
		encodeTime := []func(time.Time) any{rt.SQLiteTime, rt.PostgresTime, rt.MySQLTime}[s.dialect]
		s.must(exec(t.Context(), s.db(), "INSERT INTO v VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
			rt.IntArg[int64](math.MinInt64), rt.UintArg[uint64](math.MaxInt64), rt.FloatArg(0.1), rt.BoolArg(true),
			rt.NullArg(awkward, true, rt.StringArg), rt.PtrArg(new(5), rt.IntArg), rt.BytesArg("\x00\xff"), rt.BytesArg([]byte(nil)),
			encodeTime(instant.In(time.FixedZone("", 8*3600))), rt.PtrValuerArg(code{"c"}), rt.ValuerArg(sql.NullInt64{})))
		at := instant
		if s.dialect != rt.SQLite {
			at = at.Truncate(time.Microsecond)
		}
		want := []any{
			int64(math.MinInt64), uint64(math.MaxInt64), 0.1, true, awkward, new(5), []byte{0, 255}, []byte{}, at,
			sql.NullString{String: "c", Valid: true}, (*int)(nil), 0, sql.NullInt64{},
		}
		read := func(r *rt.Row) []any {
			return []any{
				rt.Int[int64](r, 0), rt.Uint[uint64](r, 1), rt.Float[float64](r, 2), rt.Bool[bool](r, 3), rt.String[string](r, 4),
				rt.Ptr(r, 5, rt.Int[int]), rt.Bytes[[]byte](r, 6), rt.Bytes[[]byte](r, 7), rt.Time(r, 8), rt.Scan[sql.NullString](r, 9),
				rt.Ptr(r, 10, rt.Int[int]), rt.OrZero(r, 10, rt.Int[int]), rt.Scan[sql.NullInt64](r, 10),
			}
		}
		nested := s.pick(
			`SELECT json_group_array(json_array(i, u, f, b, s, d, json_object('hex', hex(x)), json_object('hex', hex(e)), at, c, p)) FROM v`,
			`SELECT json_agg(json_build_array(i, u, f, b, s, d, json_build_object('hex', encode(x, 'hex')), json_build_object('hex', encode(e, 'hex')), at, c, p)) FROM v`,
			`SELECT concat('[', count(*), ',', group_concat(json_array(i, u, f, b, s, d, json_object('hex', hex(x)), json_object('hex', hex(e)), at, c, p)), ']') FROM v`)
		for _, db := range []*rt.DB{s.db(), s.db(rt.WithoutPrepare())} {
			got, err := rt.One(t.Context(), statement(db, "SELECT * FROM v"), 11, read)
			s.must(err)
			all, err := rt.One(t.Context(), statement(db, nested), 1, func(r *rt.Row) [][]any { return rt.Nested(r, 0, read) })
			s.must(err)
			same(t, got, want)
			same(t, all, [][]any{want})
		}
	}
	onEngines(t, test)
	t.Run("mysql with parseTime", func(t *testing.T) {
		test(t, newServer(t, rt.MySQL, func(c *mysql.Config) {
			c.ParseTime = true
			c.Loc = time.FixedZone("", -5*3600)
		}))
	})
}

func TestMySQLCutsANestedCollection(t *testing.T) {
	s := newServer(t, rt.MySQL, func(c *mysql.Config) { c.Params = map[string]string{"group_concat_max_len": "7"} })
	s.numbers(5)
	_, err := rt.One(t.Context(), statement(s.db(), "SELECT concat('[', count(*), ',', group_concat(json_array(n)), ']') FROM numbers"), 1,
		func(r *rt.Row) []int { return rt.Nested(r, 0, readInt) })
	fails(t, err, "cut short (2 of 5 rows arrived): raise group_concat_max_len")
}

func TestListsMatchStoredValues(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.exec("CREATE TABLE v (s text)" + s.pick("", "", " CHARSET utf8mb4"))
		db := s.db()
		s.must(exec(t.Context(), db, "INSERT INTO v VALUES (?), (?), (?), (?)", awkward, "", "NULL", "other"))
		in := "SELECT count(*) FROM v WHERE s IN " + s.pick("(SELECT value FROM json_each(?))", "(SELECT json_array_elements_text(?))",
			"(SELECT x FROM json_table(?, '$[*]' COLUMNS (x text CHARSET utf8mb4 PATH '$')) j)")
		same(t, s.ints(db, in, rt.List([]string{awkward, "", "NULL"}, rt.StringArg)), []int{3})
		same(t, s.ints(db, in, rt.List(nil, rt.StringArg[string])), []int{0})
	})
}

func TestArraysMatchArguments(t *testing.T) {
	s := newServer(t, rt.Postgres, nil)
	db := s.db()
	for sqlType, values := range map[string][]any{
		"text":        {awkward, "", "NULL"},
		"bigint":      {int64(math.MinInt64), nil},
		"float8":      {0.1, 5.0, 1e300, math.Inf(-1), math.Inf(1), math.NaN()},
		"boolean":     {true, false},
		"bytea":       {[]byte{}, []byte("\x00\\\xff")},
		"timestamptz": {instant, time.Time{}, instant.AddDate(-3000, 0, 0), instant.AddDate(9000, 0, 0)},
	} {
		for i, value := range values {
			same(t, s.ints(db, "SELECT array_position(?::"+sqlType+"[], ?::"+sqlType+")", rt.Array(values, rt.Value), value), []int{i + 1})
		}
	}
	same(t, s.ints(db, "SELECT 1 WHERE 1 = ANY(?)", rt.Array(nil, rt.IntArg[int])), nil)
}

func TestEncodings(t *testing.T) {
	tuple := []any{
		true, false, nil, 5.0, 1e21, math.Inf(-1), math.NaN(), "\xff\x00\"", []byte{0, 255}, instant,
		sql.NullInt64{Int64: math.MaxInt64, Valid: true},
	}
	same[any](t, rt.List([]any{tuple, 1}, rt.Value),
		`[[1,0,null,5.0,1e+21,-9e999,null,"`+"\xff"+`\u0000\"",{"hex":"00ff"},"2024-02-29T23:59:58.123456Z",9223372036854775807],1]`)

	east := instant.In(time.FixedZone("", 3600))
	same(t, []any{
		rt.SQLiteTime(east), rt.SQLiteTime(time.Time{}), rt.SQLiteInstant(east.Truncate(time.Second)), rt.MySQLTime(east), rt.PostgresTime(east),
		rt.SQLiteDayBefore(east), rt.SQLiteDayAfter(east), rt.SQLiteDayAfter(time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)),
		rt.SQLiteDayBefore(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)), rt.SQLiteDayAfter(time.Date(9999, 12, 30, 0, 0, 0, 1, time.UTC)),
		rt.PtrArg(nil, rt.IntArg[int]), rt.NullArg(1, false, rt.IntArg),
	}, []any{
		"2024-02-29 23:59:58.123456789+00:00", "0001-01-01 00:00:00+00:00", "2024-02-29 23:59:58.000000000", "2024-02-29 23:59:58.123456",
		instant.Truncate(time.Microsecond),
		"2024-02-28", "2024-03-02", "2024-03-01", "", "~", nil, nil,
	})

	for want, arg := range map[string]any{
		"cannot send a *linqrt_test.code: empty code":          rt.PtrValuerArg(code{}),
		"cannot send 9223372036854775808":                      rt.UintArg[uint64](1 << 63),
		"element 1 of a list: cannot send 9223372036854775808": rt.List([]uint64{0, 1 << 63}, rt.UintArg),
		"element 0 of a list: cannot send a":                   rt.Array([]code{{}}, rt.PtrValuerArg),
	} {
		_, err := arg.(driver.Valuer).Value()
		fails(t, err, want)
	}
}
