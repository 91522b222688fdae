// Package search shows the way out for what linq lacks: full-text search, as a whole SELECT
// for each engine. Its rows are then filtered, joined and sorted like those of any table.
package search

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

// Blog is the schema. On SQLite it also has the index article_words; see sqlite.sql.
//
//linq:dialect sqlite postgres
//linq:ddl sqlite.sql
type Blog struct {
	Articles linq.Table[Article]
}

// An Article is a text that can be searched.
type Article struct {
	ID     int64 `db:",key,auto"`
	Author string
	Body   string
}

// matching gives the articles that have all the words. Its Go runs only in memory, and
// stands in for the engines well enough for a test: they also know of punctuation.
//
//linq:sql sqlite: SELECT a.id, a.author, a.body FROM article_words JOIN articles AS a ON a.id = article_words.docid WHERE article_words MATCH {1}
//linq:sql postgres: SELECT id, author, body FROM articles WHERE to_tsvector('simple', body) @@ plainto_tsquery('simple', {1})
func matching(db Blog, words string) linq.Query[Article] {
	return db.Articles.Where(func(a Article) bool {
		has := strings.Fields(strings.ToLower(a.Body))
		return !slices.ContainsFunc(strings.Fields(strings.ToLower(words)), func(word string) bool { return !slices.Contains(has, word) })
	})
}

// find gives the newest articles that have all the words, by one author unless that is "".
//
//linq:query
func find(db Blog, words, author string) linq.Query[Article] {
	found := matching(db, words).Where(func(a Article) bool { return author == "" || a.Author == author })
	return linq.OrderByDesc(found, func(a Article) int64 { return a.ID }).Take(10)
}

// publish stores articles.
//
//linq:query
func publish(db Blog, articles []Article) { db.Articles.InsertAll(articles) }
