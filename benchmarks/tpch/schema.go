package main

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

// Warehouse holds the eight tables of TPC-H.
//
//linq:dialect sqlite postgres
//linq:ddl schema.sql indexes.sql
type Warehouse struct {
	Regions   linq.Table[Region]   `db:"region"`
	Nations   linq.Table[Nation]   `db:"nation"`
	Parts     linq.Table[Part]     `db:"part"`
	Suppliers linq.Table[Supplier] `db:"supplier"`
	Offers    linq.Table[Offer]    `db:"partsupp"`
	Customers linq.Table[Customer] `db:"customer"`
	Orders    linq.Table[Order]    `db:"orders"`
	Lines     linq.Table[Line]     `db:"lineitem"`
}

type Region struct {
	Key     int    `db:"r_regionkey,key"`
	Name    string `db:"r_name"`
	Comment string `db:"r_comment"`
}

type Nation struct {
	Key       int    `db:"n_nationkey,key"`
	Name      string `db:"n_name"`
	RegionKey int    `db:"n_regionkey"`
	Comment   string `db:"n_comment"`
}

type Part struct {
	Key          int     `db:"p_partkey,key"`
	Name         string  `db:"p_name"`
	Manufacturer string  `db:"p_mfgr"`
	Brand        string  `db:"p_brand"`
	Type         string  `db:"p_type"`
	Size         int     `db:"p_size"`
	Container    string  `db:"p_container"`
	RetailPrice  float64 `db:"p_retailprice"`
	Comment      string  `db:"p_comment"`
}

type Supplier struct {
	Key       int     `db:"s_suppkey,key"`
	Name      string  `db:"s_name"`
	Address   string  `db:"s_address"`
	NationKey int     `db:"s_nationkey"`
	Phone     string  `db:"s_phone"`
	Balance   float64 `db:"s_acctbal"`
	Comment   string  `db:"s_comment"`
}

// An Offer is a supplier's stock of a part.
type Offer struct {
	PartKey     int     `db:"ps_partkey,key"`
	SupplierKey int     `db:"ps_suppkey,key"`
	Available   int     `db:"ps_availqty"`
	Cost        float64 `db:"ps_supplycost"`
	Comment     string  `db:"ps_comment"`
}

type Customer struct {
	Key       int     `db:"c_custkey,key"`
	Name      string  `db:"c_name"`
	Address   string  `db:"c_address"`
	NationKey int     `db:"c_nationkey"`
	Phone     string  `db:"c_phone"`
	Balance   float64 `db:"c_acctbal"`
	Segment   string  `db:"c_mktsegment"`
	Comment   string  `db:"c_comment"`
}

type Order struct {
	Key          int       `db:"o_orderkey,key"`
	CustomerKey  int       `db:"o_custkey"`
	Status       string    `db:"o_orderstatus"`
	Total        float64   `db:"o_totalprice"`
	Date         time.Time `db:"o_orderdate"`
	Priority     string    `db:"o_orderpriority"`
	Clerk        string    `db:"o_clerk"`
	ShipPriority int       `db:"o_shippriority"`
	Comment      string    `db:"o_comment"`
}

// A Line is one item of an order.
type Line struct {
	OrderKey     int       `db:"l_orderkey,key"`
	PartKey      int       `db:"l_partkey"`
	SupplierKey  int       `db:"l_suppkey"`
	Number       int       `db:"l_linenumber,key"`
	Quantity     float64   `db:"l_quantity"`
	Price        float64   `db:"l_extendedprice"`
	Discount     float64   `db:"l_discount"`
	Tax          float64   `db:"l_tax"`
	ReturnFlag   string    `db:"l_returnflag"`
	Status       string    `db:"l_linestatus"`
	Shipped      time.Time `db:"l_shipdate"`
	Committed    time.Time `db:"l_commitdate"`
	Received     time.Time `db:"l_receiptdate"`
	Instructions string    `db:"l_shipinstruct"`
	Mode         string    `db:"l_shipmode"`
	Comment      string    `db:"l_comment"`
}
