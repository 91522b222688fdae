package main

import (
	"errors"
	"fmt"

	"github.com/linqvet/linqvet/linq"
)

func Example() {
	main()
	// Output:
	// Refused: oak workbench (not enough credit)
	// In London: [{Harbour Books {London UK}} {Canal Cycles {London UK}}]
	// Café du Pont spent 32.00 on ["oak stool"]
	// Harbour Books spent 84.49 on ["oak shelf" "reading lamp"]
	// Oak, dearest first: ["oak shelf" "oak stool"]
}

// The same functions run in memory, so a test needs no database.
func Example_inMemory() {
	db := Shop{Customers: linq.Of(customers...), Orders: linq.Of[Order]()}
	fmt.Println(contactsIn(db, "Lyon").Slice())

	err := linq.Atomic(db, func() error {
		_, err := buy(db, Order{CustomerID: 3, Item: "oak workbench", Cents: 24_000})
		return err
	})
	fmt.Println(errors.Is(err, errNoCredit), db.Orders.Count())
	// Output:
	// [{Café du Pont {Lyon France}}]
	// true 0
}
