// Package scaffold is "linqgen init": it writes a schema struct and its row types from a database.
//
// # Model
//
// It first makes a model of the whole schema in Go: the tables and columns that the package has
// already, as they are, and then the rest of the database. Only what is new gets names, types and
// text. So a first run and a later one differ only in where the text goes: into a new file, or
// between the user's own lines, none of which is changed.
//
// Nothing is written until the package has been type-checked with that text, and its catalog pulled.
//
// # Words
//
//   - A survey is all that the database has; see [pull.Survey].
//   - A table and a column are those of the model. Each has its real one from the survey.
//   - A link is a foreign key between two tables of the model. It gives each of them a helper.
//   - A remark is a comment at the end of a field's line.
//
// # Example
//
//	CREATE TABLE film_actor (
//		film_id  INTEGER NOT NULL REFERENCES film,
//		actor_id INTEGER NOT NULL,
//		added    DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
//		PRIMARY KEY (film_id, actor_id)
//	);
//
// gives the field FilmActor linq.Table[FilmActor], the methods FilmActor.Film, Film.FilmActors and
// FilmActor.Defaults, and
//
//	type FilmActor struct {
//		FilmID  int64     `db:",key"`
//		ActorID int64     `db:",key"`
//		Added   time.Time `db:",default"`
//	}
//
// # Files
//
//	scaffold.go  the steps of the command
//	module.go    the module, and the libraries that it lacks
//	existing.go  what the package has already
//	choose.go    which tables to take
//	model.go     tables and columns, with their tags
//	types.go     the Go type of a column
//	enums.go     the types of enums
//	defaults.go  the default of a column, as Go
//	links.go     the helpers that follow foreign keys
//	names.go     Go's names for SQL's
//	inflect.go   singular and plural
//	print.go     the text of declarations
//	edit.go      putting that text into files
package scaffold
