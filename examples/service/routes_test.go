package main

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/examples/service/store"
)

// This needs no database and no mock: the query functions themselves run.
func TestInMemory(t *testing.T) { testRoutes(t, store.NewMemory(store.DB{})) }

func TestOnSQLite(t *testing.T) {
	db, err := open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	testRoutes(t, store.NewSQLite(db))
}

func testRoutes(t *testing.T, q store.Querier) {
	handler := routes(q)
	for _, step := range []struct{ request, want string }{
		{"GET /books", `200 []`},
		{"POST /books?title=Emma", `200 1`},
		{"POST /books?title=Ivanhoe", `200 2`},
		{"POST /members?email=a@example.com", `200 "joined"`},
		{"POST /members?email=b@example.com", `200 "joined"`},
		{"POST /members?email=a@example.com", `409 that exists already`},
		{"POST /books/1/loans?email=a@example.com", `200 "lent"`},
		{"POST /books/1/loans?email=a@example.com", `409 that exists already`},
		{"POST /books/1/loans?email=b@example.com", `409 all copies are on loan`},
		{"POST /books/3/loans?email=b@example.com", `404 there is no such book or member`},
		{"GET /books?word=a", `200 [{"id":1,"title":"Emma","onShelf":0},{"id":2,"title":"Ivanhoe","onShelf":1}]`},
	} {
		method, target, _ := strings.Cut(step.request, " ")
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(method, target, nil))
		if got := fmt.Sprint(response.Code, " ", strings.TrimSpace(response.Body.String())); got != step.want {
			t.Errorf("%s: got %s, want %s", step.request, got, step.want)
		}
	}
}
