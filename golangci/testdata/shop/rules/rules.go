package rules

import (
	"os"

	"example.com/shop/store"
)

func IsNamed(c store.Customer, name string) bool { return c.Name == name }

func LivesIn(c store.Customer, city string) bool { return c.City == city }

func IsConfigured(c store.Customer) bool { return os.Getenv(c.Name) != "" }
