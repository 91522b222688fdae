package broken

import "github.com/linqvet/linqvet/linq"

type Note struct{ ID int64 }

//linq:ddl comma.sql // want `the DDL does not load: comma.sql:4: near "\)": syntax error \[ddl\]`
type Comma struct{ Notes linq.Table[Note] }

//linq:ddl none/*.sql // want `none/\*.sql matches no file`
//linq:prefix Missing
type Missing struct{ Notes linq.Table[Note] }

//linq:dialect postgres
//linq:ddl comma.sql // want `apply it to a postgres database and set LINQVET_DSN`
//linq:prefix Remote
type Remote struct{ Notes linq.Table[Note] }

//linq:prefix Unchecked
type Unchecked struct {
	Notes linq.Table[Note] //linq:ignore schema whether this is needed cannot be known without DDL
}
