package main

import (
	"context"
	"database/sql"
	"errors"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

const selectCustomers = "SELECT id, name, email, city, region, age, balance, active FROM customers"

// texts is the hand-written SQL for one engine.
type texts struct {
	byKey, pageAfter, purchasesIn string
	mark                          func(n int) string // the placeholder of argument n
}

func textsFor(engine string) texts {
	mark := func(int) string { return "?" }
	if engine == scratch.Postgres {
		mark = func(n int) string { return "$" + strconv.Itoa(n) }
	}
	return texts{
		byKey:     selectCustomers + " WHERE id = " + mark(1),
		pageAfter: selectCustomers + " WHERE id > " + mark(1) + " ORDER BY id LIMIT 100",
		purchasesIn: "SELECT o.id, c.name, o.placed, o.total FROM orders o JOIN customers c ON o.customer_id = c.id" +
			" WHERE c.city = " + mark(1) + " ORDER BY o.id",
		mark: mark,
	}
}

func (t texts) search(f Filter) (text string, args []any) {
	var conditions []string
	if f.City != "" {
		args = append(args, f.City)
		conditions = append(conditions, "city = "+t.mark(len(args)))
	}
	if f.MinAge > 0 {
		args = append(args, f.MinAge)
		conditions = append(conditions, "age >= "+t.mark(len(args)))
	}
	if f.ActiveOnly {
		conditions = append(conditions, "active")
	}
	if conditions == nil {
		return selectCustomers + " ORDER BY id LIMIT 20", nil
	}
	return selectCustomers + " WHERE " + strings.Join(conditions, " AND ") + " ORDER BY id LIMIT 20", args
}

func (t texts) insert(rows int) string {
	values := make([]string, rows)
	for i := range values {
		values[i] = "(" + t.mark(4*i+1) + ", " + t.mark(4*i+2) + ", " + t.mark(4*i+3) + ", " + t.mark(4*i+4) + ")"
	}
	return "INSERT INTO events (customer, kind, detail, amount) VALUES " + strings.Join(values, ", ")
}

// statements prepares each text once. It takes no lock, so it costs next to
// nothing over a *sql.Stmt in a field.
type statements struct {
	db     *sql.DB
	byText map[string]*sql.Stmt
}

func (s *statements) get(ctx context.Context, text string) (*sql.Stmt, error) {
	if stmt := s.byText[text]; stmt != nil {
		return stmt, nil
	}
	stmt, err := s.db.PrepareContext(ctx, text)
	if s.byText == nil {
		s.byText = map[string]*sql.Stmt{}
	}
	s.byText[text] = stmt
	return stmt, err
}

func (s *statements) QueryRowContext(ctx context.Context, text string, args ...any) *sql.Row {
	stmt, err := s.get(ctx, text)
	if err != nil {
		return s.db.QueryRowContext(ctx, text, args...) // only database/sql can put the error in a Row
	}
	return stmt.QueryRowContext(ctx, args...)
}

func (s *statements) QueryContext(ctx context.Context, text string, args ...any) (*sql.Rows, error) {
	stmt, err := s.get(ctx, text)
	if err != nil {
		return nil, err
	}
	return stmt.QueryContext(ctx, args...)
}

func (s *statements) ExecContext(ctx context.Context, text string, args ...any) (sql.Result, error) {
	stmt, err := s.get(ctx, text)
	if err != nil {
		return nil, err
	}
	return stmt.ExecContext(ctx, args...)
}

// byHand uses only database/sql.
type byHand struct {
	texts
	db      *statements
	inserts map[int]string // by the number of rows
}

func newByHand(db *scratch.DB, r *statements) *byHand {
	return &byHand{textsFor(db.Engine), r, map[int]string{}}
}

func (h *byHand) ByKey(ctx context.Context, id int64) (*Customer, error) {
	var c Customer
	err := h.db.QueryRowContext(ctx, h.byKey, id).Scan(&c.ID, &c.Name, &c.Email, &c.City, &c.Region, &c.Age, &c.Balance, &c.Active)
	return found(&c, err)
}

// found returns nil for a customer that err says does not exist.
func found[C any](c *C, err error) (*C, error) {
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return c, err
}

func (h *byHand) PageAfter(ctx context.Context, id int64) ([]Customer, error) {
	return h.customers(ctx, h.pageAfter, id)
}

func (h *byHand) Search(ctx context.Context, f Filter) ([]Customer, error) {
	text, args := h.search(f)
	return h.customers(ctx, text, args...)
}

func (h *byHand) customers(ctx context.Context, text string, args ...any) ([]Customer, error) {
	rows, err := h.db.QueryContext(ctx, text, args...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var all []Customer
	for rows.Next() {
		var c Customer
		if err := rows.Scan(&c.ID, &c.Name, &c.Email, &c.City, &c.Region, &c.Age, &c.Balance, &c.Active); err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, rows.Err()
}

func (h *byHand) PurchasesIn(ctx context.Context, city string) ([]Purchase, error) {
	rows, err := h.db.QueryContext(ctx, h.purchasesIn, city)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var all []Purchase
	for rows.Next() {
		var p Purchase
		if err := rows.Scan(&p.ID, &p.Name, &p.Placed, &p.Total); err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, rows.Err()
}

func (h *byHand) Record(ctx context.Context, events []Event) error {
	if h.inserts[len(events)] == "" {
		h.inserts[len(events)] = h.insert(len(events))
	}
	args := make([]any, 0, 4*len(events))
	for _, e := range events {
		args = append(args, e.Customer, e.Kind, e.Detail, e.Amount)
	}
	_, err := h.db.ExecContext(ctx, h.inserts[len(events)], args...)
	return err
}
