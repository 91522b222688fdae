package main

import (
	"context"
	"errors"

	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

type withGORM struct{ db *gorm.DB }

// openGORM turns on the settings that make GORM fastest.
func openGORM(db *scratch.DB) (withGORM, error) {
	dialector := sqlite.New(sqlite.Config{Conn: db.DB})
	if db.Engine == scratch.Postgres {
		dialector = postgres.New(postgres.Config{Conn: db.DB})
	}
	opened, err := gorm.Open(dialector, &gorm.Config{PrepareStmt: true, SkipDefaultTransaction: true, Logger: logger.Discard})
	return withGORM{opened}, err
}

func (g withGORM) ByKey(ctx context.Context, id int64) (*Customer, error) {
	var c Customer
	err := g.db.WithContext(ctx).Take(&c, id).Error
	if errors.Is(err, gorm.ErrRecordNotFound) {
		return nil, nil
	}
	return &c, err
}

func (g withGORM) PageAfter(ctx context.Context, id int64) (all []Customer, err error) {
	err = g.db.WithContext(ctx).Where("id > ?", id).Order("id").Limit(100).Find(&all).Error
	return all, err
}

func (g withGORM) PurchasesIn(ctx context.Context, city string) (all []Purchase, err error) {
	err = g.db.WithContext(ctx).Table("orders o").Select("o.id, c.name, o.placed, o.total").
		Joins("JOIN customers c ON o.customer_id = c.id").Where("c.city = ?", city).Order("o.id").Find(&all).Error
	return all, err
}

func (g withGORM) Search(ctx context.Context, f Filter) (all []Customer, err error) {
	q := g.db.WithContext(ctx)
	if f.City != "" {
		q = q.Where("city = ?", f.City)
	}
	if f.MinAge > 0 {
		q = q.Where("age >= ?", f.MinAge)
	}
	if f.ActiveOnly {
		q = q.Where("active")
	}
	err = q.Order("id").Limit(20).Find(&all).Error
	return all, err
}

func (g withGORM) Record(ctx context.Context, events []Event) error {
	return g.db.WithContext(ctx).Create(&events).Error
}
