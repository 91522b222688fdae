package linqrt

import (
	"database/sql"
	"errors"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"
)

const someUUID = "00010203-0405-0607-0809-0a0b0c0d0e0f"

var someUUIDBytes = [16]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

func TestEncoders(t *testing.T) {
	const huge = uint64(math.MaxUint64)
	beforeEpoch := time.Unix(-1, 500_500_000)
	zoned := netip.MustParseAddr("fe80::1%eth0")
	for name, tt := range map[string]struct{ got, want any }{
		"a uint64 that fits":        {Uint64Arg(uint64(7)), int64(7)},
		"a huge uint64":             {Uint64Arg(huge), huge},
		"as a float":                {UintOrFloat(huge), math.Exp2(64)},
		"equal to no signed one":    {UintOrNull(huge), nil},
		"at most":                   {UintAtMost(huge), int64(math.MaxInt64)},
		"below zero":                {UintBelow(uint64(0)), int64(-1)},
		"below the first huge one":  {UintBelow(uint64(1 << 63)), int64(math.MaxInt64)},
		"seconds round down":        {UnixArg(beforeEpoch), int64(-1)},
		"seconds round up":          {UnixAtLeast(beforeEpoch), int64(0)},
		"whole seconds stay":        {UnixAtLeast(time.Unix(5, 0)), int64(5)},
		"no whole second":           {UnixOrNull(beforeEpoch), nil},
		"milliseconds round down":   {UnixMilliArg(beforeEpoch), int64(-500)},
		"milliseconds round up":     {UnixMilliAtLeast(beforeEpoch), int64(-499)},
		"no whole millisecond":      {UnixMilliOrNull(beforeEpoch), nil},
		"a time as Rails writes it": {SQLiteZoneless(beforeEpoch), "1969-12-31 23:59:59.500500"},
		"a date":                    {SQLiteDate(time.Unix(0, 0)), "1970-01-01"},
		"a date with a clock":       {SQLiteDate(time.Unix(1, 0)), "1970-01-01 00:00:01"},
		"a Julian day":              {SQLiteJulian(time.Unix(0, 0)), 2440587.5},
		"the zero date":             {MySQLTimestamp(time.Time{}), "0000-00-00 00:00:00"},
		"a clock rounds down":       {ClockArg(-25*time.Hour - 1), "-25:00:00.000001"},
		"a clock rounds up":         {ClockAtLeast(-25*time.Hour - 1), "-25:00:00.000000"},
		"no whole microsecond":      {ClockOrNull(1), nil},
		"the zero address":          {AddrArg(netip.Addr{}), nil},
		"a zone equals no row":      {AddrOrNull(zoned), nil},
		"the address below a zone":  {AddrAtMost(zoned), "fe80::1"},
		"the address above a zone":  {AddrAtLeast(zoned), "fe80::2"},
		"a UUID from bytes":         {AsUUID(someUUIDBytes[:]), someUUID},
		"a UUID as bytes":           {AsUUIDBytes(someUUID), someUUIDBytes[:]},
		"a UUID as digits":          {AsUUIDHex(someUUID), strings.ReplaceAll(someUUID, "-", "")},
		"a UUID in upper case":      {UUIDTextOrNull(strings.ToUpper(someUUID)), nil},
		"bits":                      {BitsAsInt([]byte{1, 2}), int64(258)},
		"a bit from a boolean":      {BitsAsInt(true), int64(1)},
		"a letter":                  {AsLetter(false), "f"},
		"beyond 16 bits":            {Int16OrNull(int64(40000)), nil},
		"the euro is in latin1":     {Latin1OrNull("5 €"), "5 €"},
		"what it stands for is not": {Latin1OrNull("\u0080"), nil},
		"an emoji in utf8mb3":       {UTF8MB3OrNull("😀"), nil},
		"the nearest in ASCII":      {NearestASCII("aé"), "a\x7f"},
		"a whole decimal":           {AsNumber("9007199254740993.00"), int64(9007199254740993)},
		"a decimal that is a float": {NumberOrNull("0.1"), 0.1},
		"one that is none":          {NumberOrNull("0.10000000000000000001"), nil},
		"the float below it":        {NumberAtMost("0.10000000000000000001"), 0.1},
		"the float above it":        {NumberAtLeast("0.10000000000000000001"), math.Nextafter(0.1, 1)},
		"NULL passes through":       {AsText(sql.NullString{}), nil},
		"text and its bytes":        {SameArgs("a", []byte("a")), true},
		"NULL and empty text":       {SameArgs(nil, ""), false},
		"a JSON array":              {JSONArray([]bool{true, false}, BoolArg), "[true,false]"},
		"an element of one":         {AsJSON(`a"`), `"a\""`},
		"a last, lone backslash":    {LikePattern(`a\\\`), `a\\\\`},
		"a last, escaped one":       {LikePattern(`a\\`), `a\\`},
		"wildcards for GLOB":        {GlobPattern(`%_\%\_\`), `*?%_\`},
		"GLOB's own wildcards":      {GlobPattern(`*?[é]`), `[*][?][[]é]`},
		"a nil map":                 {NullIfJSONNull(JSONArg(map[string]int(nil))), nil},
	} {
		if !reflect.DeepEqual(tt.got, tt.want) {
			t.Errorf("%s: got %#v, want %#v", name, tt.got, tt.want)
		}
	}
}

func TestArgumentsThatFailTheRun(t *testing.T) {
	for want, arg := range map[string]any{
		"keeps no zone":         AddrArg(netip.MustParseAddr("fe80::1%eth0")),
		"it is no UUID":         AsUUID("x"),
		"30 after":              MySQLDecimal("0." + strings.Repeat("1", 31)),
		"would round it":        AsNumber("0.10000000000000000001"),
		"64 bits at most":       BitsAsInt([]byte("123456789")),
		"JSON has no NaN":       AsJSON(math.NaN()),
		"as JSON":               JSONArg(func() {}),
		"the first one's cause": SameArgs(AsText(badArg{errors.New("the first one's cause")}), "a"),
	} {
		if _, err := resolve(arg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %#v and %v, want an error with %q", arg, err, want)
		}
	}
}
