// No other package can assign what a command exports.
package main

import "fixtures/shop"

var DB shop.DB

type App struct {
	shop.DB
	name string
}

func (a *App) count() int { return a.Orders.Count() } // want `a has no database`

type Whole struct{ shop.DB }

func (w Whole) count() int { return w.Orders.Count() }

//linq:query
func count(w Whole) int { return w.count() }

type Injected struct {
	DB shop.DB `inject:""`
}

func (i Injected) count() int { return i.DB.Orders.Count() }

func main() {
	DB.Orders.Count() // want `DB has no database`
	_ = &App{name: "shop"}
}
