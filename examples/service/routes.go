package main

import (
	"encoding/json"
	"errors"
	"log"
	"net/http"
	"strconv"

	"github.com/linqvet/linqvet/examples/service/store"
	"github.com/linqvet/linqvet/linq"
)

func routes(q store.Querier) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /books", func(w http.ResponseWriter, r *http.Request) {
		listings, err := q.Search(r.Context(), r.FormValue("word"))
		respond(w, append([]store.Listing{}, listings...), err)
	})
	mux.HandleFunc("POST /books", func(w http.ResponseWriter, r *http.Request) {
		book, err := q.AddBook(r.Context(), r.FormValue("title"))
		respond(w, book.ID, err)
	})
	mux.HandleFunc("POST /members", func(w http.ResponseWriter, r *http.Request) {
		respond(w, "joined", q.Join(r.Context(), store.Member{Email: r.FormValue("email"), Name: r.FormValue("name")}))
	})
	mux.HandleFunc("POST /books/{id}/loans", func(w http.ResponseWriter, r *http.Request) {
		id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		respond(w, "lent", q.Lend(r.Context(), id, r.FormValue("email")))
	})
	return mux
}

// respond sends a result as JSON, or else the status for an error.
func respond[T any](w http.ResponseWriter, result T, err error) {
	switch {
	case err == nil:
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(result) // it fails only if the client has gone
	case errors.Is(err, store.ErrUnknown):
		http.Error(w, err.Error(), http.StatusNotFound)
	case errors.Is(err, store.ErrAllOut):
		http.Error(w, err.Error(), http.StatusConflict)
	case errors.Is(err, linq.ErrDuplicate):
		http.Error(w, "that exists already", http.StatusConflict)
	default:
		log.Print(err)
		http.Error(w, "something went wrong", http.StatusInternalServerError)
	}
}
