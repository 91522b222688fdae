// Package linqrt is the run-time support of the code that linqgen writes.
// A program needs only the names in the first section below.
//
// # For programs
//
// A generated constructor takes a [Conn], which is a *sql.DB, a *sql.Tx or a *sql.Conn;
// for pgx, see package linqpgx. It also takes any number of values of type [Option]:
//
//   - [WithHook] adds a [Hook], which sees each statement as an [Event].
//   - [WithCacheSize] bounds the number of prepared statements.
//   - [WithoutPrepare] prepares nothing, as PgBouncer may need.
//   - [WithRetries] bounds how often a transaction is run again after a conflict.
//   - [WithIsolation] chooses the isolation of the transactions that generated methods begin.
//
// This logs each statement with its time and its outcome:
//
//	logged := func(ctx context.Context, e linqrt.Event) func(error) {
//		start := time.Now()
//		return func(err error) {
//			slog.InfoContext(ctx, e.Query, "sql", e.SQL, "took", time.Since(start), "err", err)
//		}
//	}
//	queries := store.NewPostgres(pool, linqrt.WithHook(logged), linqrt.WithRetries(5))
//	defer queries.Close()
//
// # For generated code
//
// All other names are exported only because linq_gen.go lies in your package.
// A generated method builds a statement from SQL and encoded arguments, runs
// it, and reads each row into a Go value. By job, they are:
//
//   - Checking the version: [Format1].
//   - Connecting, and transactions: [NewDB], [OnDriver], [DB], [Tx], [Dialect], [SQLite], [Postgres], [MySQL].
//   - Building SQL: [Statement].
//   - Choosing a variant or an order at run time: [OneOf], [BeforeSorts], [LatestSort], [EarlierSorts], [AllSorts].
//   - Encoding an argument: [IntArg], [UintArg], [FloatArg], [StringArg], [BoolArg], [BytesArg], [UUIDArg], [AddrArg],
//     [JSONArg], [ValuerArg], [PtrValuerArg], [PtrArg], [NullArg], [CountArg], [DistanceArg], [BackwardsArg].
//   - Encoding a pattern: [ContainsPattern], [LikePattern], [GlobPattern].
//   - Bounding a year, a month or a day: [StartOf], [EndOf].
//   - Encoding an integer above math.MaxInt64: [Uint64Arg], [UintText], [UintOrFloat], [UintOrNull], [UintAtMost], [UintBelow].
//   - Encoding a time: [SQLiteTime], [SQLiteInstant], [SQLiteDayBefore], [SQLiteDayAfter], [SQLiteZoneless], [SQLiteISO],
//     [SQLiteDate], [SQLiteJulian], [PostgresTime], [MySQLTime], [MySQLTimestamp], [TimeArg], [IsZeroTime], [NullIfZeroTime],
//     [UnixArg], [UnixAtLeast], [UnixOrNull], [UnixMilliArg], [UnixMilliAtLeast], [UnixMilliOrNull].
//   - Encoding a duration: [ClockArg], [ClockAtLeast], [ClockOrNull].
//   - Encoding an address that may have a zone: [AddrOrNull], [AddrAtMost], [AddrAtLeast].
//   - Encoding a list: [List], [Array], [JSONArray], [NullIfNil], [HasNull], [SendsBytes], [SendsInts].
//   - Fitting an encoded argument to a column: [AsText], [AsBytes], [AsInt], [BitsAsInt], [AsLetter], [AsWord], [AsUpperWord],
//     [AsTime], [IfTime], [AsUUID], [AsUUIDHex], [AsUUIDBytes], [AsNumber], [AsJSON], [MySQLDecimal], [NullIfEmpty],
//     [JSONNullIfEmpty], [NullIfJSONNull].
//   - Fitting one to a look-up: [IsNull], [SameArgs], [Int16OrNull], [Int32OrNull], [UUIDTextOrNull], [NumberOrNull],
//     [NumberAtMost], [NumberAtLeast], [ASCIIOrNull], [Latin1OrNull], [UTF8MB3OrNull], [NearestASCII], [NearestLatin1],
//     [NearestUTF8MB3].
//   - Running a read: [Each], [Slice], [First], [One].
//   - Running a write: [Exec], [ExecMatched], [Returning], [ReturningOne], [Echo], [InsertAll].
//   - Running an insert whose text depends on its rows: [Insert], [InsertRows], [InsertOne], [InsertCounted], [OrDefault],
//     [OrNumbered], [IsZero].
//   - Running a write in steps, on MySQL: [Found], [FoundKey], [ExecFound], [ReturningFound].
//   - Reading the cells of a [Row]: [Int], [Uint], [Float], [String], [Bool], [Bytes], [Time], [Unix],
//     [UnixMilli], [Clock], [UUID], [Addr], [JSON], [RawJSON], [Elements], [Scan], [ScanTime], [ScanFloat], [Ptr],
//     [OrZero], [Nested].
//   - Handing rows to the caller: [Collect], [CollectFor], [Stream].
//   - Evaluating Go as the query function would: [Try], [Once], [Deref], [Ref], [Value], [OrNaN],
//     [WithKey], [WithoutKey], [Find], [SumFunc], [HowMany].
//   - Sending what a lambda searches: [Entry], [Entries], [Numbered], [Keys], [TrueKeys], [Characters], [Offset].
//   - Running queries in function literals: [Callbacks], [InTurn].
//   - Running a query function in memory: [InMemory], [Replay].
//   - Serving files that an earlier linqgen wrote: [Open].
package linqrt

// Format1 is referred to by generated files of format 1, so that they stop
// compiling against a version of this package that cannot run them.
const Format1 = true
