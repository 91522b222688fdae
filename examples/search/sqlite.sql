CREATE TABLE articles (id INTEGER PRIMARY KEY, author TEXT NOT NULL, body TEXT NOT NULL);

-- FTS4, because go-sqlite3 has FTS5 only under a build tag.
CREATE VIRTUAL TABLE article_words USING fts4(content="articles", body);
CREATE TRIGGER index_article AFTER INSERT ON articles BEGIN
  INSERT INTO article_words (docid, body) VALUES (new.id, new.body);
END;
