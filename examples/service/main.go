// Command service is a lending library on HTTP. Its handlers take a store.Querier, so their tests need no database.
//
//	go run ./examples/service
//	curl -d title=Emma localhost:8080/books
//	curl 'localhost:8080/books?word=Em'
package main

import (
	"database/sql"
	"flag"
	"log"
	"net/http"
	"time"

	_ "github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/examples/service/store"
)

func main() {
	address := flag.String("address", "localhost:8080", "where to listen")
	flag.Parse()
	db, err := open(":memory:")
	if err != nil {
		log.Fatal(err)
	}
	server := &http.Server{Addr: *address, Handler: routes(store.NewSQLite(db)), ReadHeaderTimeout: time.Minute}
	log.Fatal(server.ListenAndServe())
}

// open returns a new database with the library's tables.
func open(path string) (*sql.DB, error) {
	db, err := sql.Open("sqlite3", path+"?_fk=on")
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // each connection to :memory: would have a database of its own
	_, err = db.Exec(store.DDL)
	return db, err
}
