PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'quotes','create_tables','2026-12-25 03:54:03.525543+00:00');
CREATE TABLE deleted (number TEXT PRIMARY KEY, folder TEXT, marked BOOLEAN);
CREATE TABLE desk (secret TEXT NOT NULL, last_count INTEGER NOT NULL);
INSERT INTO "desk" VALUES('08ac3a63aab5ffec2bbf363772cddd3e',103150);
CREATE TABLE documents (
            number TEXT PRIMARY KEY REFERENCES quotes (number) ON DELETE CASCADE,
            case_json TEXT NOT NULL, result_json TEXT NOT NULL, pdf BLOB NOT NULL);
INSERT INTO "documents" VALUES('256H-MKL0-R0MY0','{
  "customer": {
    "name": "Sample Stored",
    "class": "commercial"
  },
  "priced_on": "2024-06-01",
  "usage": [
    {
      "month": "2023-06",
      "therms": "120"
    }
  ]
}
','{
  "priced_on": "2024-06-01",
  "catalog_version": "7e13d0b0429e",
  "therms": "120",
  "is_year": false,
  "lowest": "D40",
  "saving": null,
  "say": [
    "D40 is the only rate confirmed so far, at about $142 for this one bill.",
    "This leaves out 3 charges whose prices are not on file."
  ],
  "ask": "Which utility serves this address?",
  "warnings": [
    "This one bill covers 30 days, which is not a year. Totals are for this bill only."
  ],
  "rates": [
    {
      "code": "D40",
      "name": "Commercial Delivery Service",
      "utility": "westfield",
      "utility_name": "Citizens Gas of Westfield",
      "sheet": "Gas Rate No. D40, Original Page No. 102, I.U.R.C. Cause No. 45761",
      "effective": "2023-04-14",
      "eligibility": "eligible",
      "reasons": [],
      "not_suited": false,
      "borderline": false,
      "total": "142.38",
      "subtotals": {
        "delivery": "91.07",
        "riders": "0.00",
        "supply": "42.00",
        "tax": "9.31"
      },
      "bills": [
        {
          "start": "2023-06-01",
          "end": "2023-07-01",
          "therms": "120",
          "estimated": false,
          "total": "142.38",
          "lines": [
            {
              "label": "Customer charge",
              "group": "delivery",
              "quantity": "1",
              "price": "50.56",
              "amount": "50.56",
              "basis": "filed",
              "source": "D40, Customer Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Delivery charge, first 120",
              "group": "delivery",
              "quantity": "120",
              "price": "0.3376",
              "amount": "40.51",
              "basis": "filed",
              "source": "D40, Delivery Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Gas from the company, Rate S1",
              "group": "supply",
              "quantity": "120",
              "price": "0.35",
              "amount": "42.00",
              "basis": "assumed",
              "source": "D40, Gas Supply; price: Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA",
              "billed_by_supplier": false
            },
            {
              "label": "Indiana sales tax",
              "group": "tax",
              "quantity": "133.07",
              "price": "0.07",
              "amount": "9.31",
              "basis": "published",
              "source": "Indiana tax, state sales tax; price: State of Indiana",
              "billed_by_supplier": false
            }
          ]
        }
      ],
      "one_time": [],
      "not_included": [
        "Normal Temperature Adjustment (Appendix D)",
        "Energy Efficiency Adjustment (Appendix E)",
        "Regulatory Asset Amortization (Appendix F)"
      ],
      "assumptions": [
        "Gas price is assumed to be $0.35 a therm (Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA)."
      ],
      "conditions": [
        "Service may be curtailed on as little as 30 minutes'' notice. Gas taken beyond the order may carry non-performance charges. (Curtailment)",
        "The company''s Terms and Conditions for Gas Service apply. (Special Provisions)"
      ],
      "prices_confirmed": false
    },
    {
      "code": "D50",
      "name": "Large Volume Interruptible Delivery Service",
      "utility": "westfield",
      "utility_name": "Citizens Gas of Westfield",
      "sheet": "Gas Rate No. D50, Original Page No. 103, I.U.R.C. Cause No. 45761",
      "effective": "2023-04-14",
      "eligibility": "unconfirmed",
      "reasons": [
        "It needs over 500,000 therms a year, and there is no full year of bills.",
        "It needs a backup fuel, and whether there is one is not known."
      ],
      "not_suited": false,
      "borderline": false,
      "total": "1609.98",
      "subtotals": {
        "delivery": "1462.65",
        "riders": "0.00",
        "supply": "42.00",
        "tax": "105.33"
      },
      "bills": [
        {
          "start": "2023-06-01",
          "end": "2023-07-01",
          "therms": "120",
          "estimated": false,
          "total": "1609.98",
          "lines": [
            {
              "label": "Customer charge",
              "group": "delivery",
              "quantity": "1",
              "price": "1442.69",
              "amount": "1442.69",
              "basis": "filed",
              "source": "D50, Customer Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Delivery charge",
              "group": "delivery",
              "quantity": "120",
              "price": "0.1663",
              "amount": "19.96",
              "basis": "filed",
              "source": "D50, Delivery Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Gas from the company, Rate S1",
              "group": "supply",
              "quantity": "120",
              "price": "0.35",
              "amount": "42.00",
              "basis": "assumed",
              "source": "D50, Gas Supply Charge; price: Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA",
              "billed_by_supplier": false
            },
            {
              "label": "Indiana sales tax",
              "group": "tax",
              "quantity": "1504.65",
              "price": "0.07",
              "amount": "105.33",
              "basis": "published",
              "source": "Indiana tax, state sales tax; price: State of Indiana",
              "billed_by_supplier": false
            }
          ]
        }
      ],
      "one_time": [],
      "not_included": [],
      "assumptions": [
        "Gas price is assumed to be $0.35 a therm (Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA)."
      ],
      "conditions": [
        "Service can be interrupted, and you must keep a backup fuel ready at all times. (Applicability; Curtailment)",
        "The company may inspect your backup equipment and fuel stock, and may require automated meter reading at your cost. (Applicability)",
        "Service may be curtailed on as little as 30 minutes'' notice. Gas taken beyond the order may carry non-performance charges. (Curtailment)",
        "The company''s Terms and Conditions for Gas Service apply. (Special Provisions)"
      ],
      "prices_confirmed": false
    },
    {
      "code": "STS",
      "name": "School Transportation Service",
      "utility": "sycamore",
      "utility_name": "Sycamore Gas",
      "sheet": "Rate STS, I.U.R.C. 30-Day Filing No. 50540",
      "effective": "2022-07-01",
      "eligibility": "ineligible",
      "reasons": [
        "It is for public K–12 schools only."
      ],
      "not_suited": false,
      "borderline": false,
      "total": "179.77",
      "subtotals": {
        "delivery": "126.01",
        "riders": "0.00",
        "supply": "42.00",
        "tax": "11.76"
      },
      "bills": [
        {
          "start": "2023-06-01",
          "end": "2023-07-01",
          "therms": "120",
          "estimated": false,
          "total": "179.77",
          "lines": [
            {
              "label": "Customer charge, Group 2 meter",
              "group": "delivery",
              "quantity": "1",
              "price": "35.5",
              "amount": "35.50",
              "basis": "filed",
              "source": "STS, Net Monthly Bill, Customer Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Distribution charge, first 30",
              "group": "delivery",
              "quantity": "30",
              "price": "0.5985",
              "amount": "17.96",
              "basis": "filed",
              "source": "STS, Net Monthly Bill, Distribution Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Distribution charge, next 70",
              "group": "delivery",
              "quantity": "70",
              "price": "0.4933",
              "amount": "34.53",
              "basis": "filed",
              "source": "STS, Net Monthly Bill, Distribution Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Distribution charge, next 900",
              "group": "delivery",
              "quantity": "20",
              "price": "0.3762",
              "amount": "7.52",
              "basis": "filed",
              "source": "STS, Net Monthly Bill, Distribution Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Monitoring charge",
              "group": "delivery",
              "quantity": "1",
              "price": "30.5",
              "amount": "30.50",
              "basis": "filed",
              "source": "STS, Net Monthly Bill, Monitoring Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Gas, billed by the supplier",
              "group": "supply",
              "quantity": "120",
              "price": "0.35",
              "amount": "42.00",
              "basis": "assumed",
              "source": "STS, Character of Service; Distribution Charge; price: Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA",
              "billed_by_supplier": true
            },
            {
              "label": "Indiana sales tax",
              "group": "tax",
              "quantity": "168.01",
              "price": "0.07",
              "amount": "11.76",
              "basis": "published",
              "source": "Indiana tax, state sales tax; price: State of Indiana",
              "billed_by_supplier": false
            }
          ],
          "late_charge": "3.99"
        }
      ],
      "one_time": [],
      "not_included": [
        "Other charges (Appendix C)",
        "Unaccounted-for gas (the utility''s system average)",
        "Metering equipment (the utility''s installation cost)"
      ],
      "assumptions": [
        "Gas price is assumed to be $0.35 a therm (Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA).",
        "A meter of unknown capacity is assumed to be Group 2.",
        "The STS sheet does not name its utility; it is taken to be Sycamore Gas."
      ],
      "conditions": [
        "The term is one year, then either side may end it on three days'' written notice. After returning to sales service you wait twelve months to come back, unless the company allows it sooner. (Term of Service; Other Terms and Conditions)",
        "Distribution mains of adequate capacity must be adjacent to the premise. (Applicability)",
        "You buy the gas from a supplier. It is metered and billed apart from any other service, and each school pays its own charges even when purchases or bills are combined. (Character of Service)",
        "You pay for electronic metering equipment and its installation, and provide electric and telephone service at the meter. (Metering Requirements)",
        "The nomination and balancing rules of Appendix D apply, and you repay any pipeline penalties or cash-outs incurred for you. (Nomination and Balancing Provisions; Other Terms and Conditions)",
        "A bill not paid within 17 days carries a late charge of 10% of the first $3.00 and 3% of the rest. (Late Payment Charge)",
        "Service starts at your next meter read; schools that combine purchases or bills move to month-end reads. The company''s Rules and Regulations apply. (Other Terms and Conditions; Rules and Regulations)"
      ],
      "prices_confirmed": false
    },
    {
      "code": "77",
      "name": "Large Volume Transportation Service",
      "utility": "nicor",
      "utility_name": "Nicor Gas",
      "sheet": "Ill.C.C. No. 16 - Gas, Sheets No. 25 to 28, Docket No. 23-0066",
      "effective": "2023-11-22",
      "eligibility": "eligible",
      "reasons": [],
      "not_suited": true,
      "borderline": false,
      "total": "24045.19",
      "subtotals": {
        "delivery": "24000.06",
        "riders": "0.25",
        "supply": "42.00",
        "tax": "2.88"
      },
      "bills": [
        {
          "start": "2023-06-01",
          "end": "2023-07-01",
          "therms": "120",
          "estimated": false,
          "total": "24045.19",
          "lines": [
            {
              "label": "Customer charge",
              "group": "delivery",
              "quantity": "1",
              "price": "6575",
              "amount": "6575.00",
              "basis": "filed",
              "source": "Rate 77, Sheet 25, (a)",
              "billed_by_supplier": false
            },
            {
              "label": "Demand charge, first 10,000",
              "group": "delivery",
              "quantity": "6",
              "price": "3.25",
              "amount": "19.50",
              "basis": "filed",
              "source": "Rate 77, Sheet 25, (b)",
              "billed_by_supplier": false
            },
            {
              "label": "Distribution charge",
              "group": "delivery",
              "quantity": "120",
              "price": "0.0105",
              "amount": "1.26",
              "basis": "filed",
              "source": "Rate 77, Sheet 25, (c)",
              "billed_by_supplier": false
            },
            {
              "label": "To reach the monthly minimum of $24,000",
              "group": "delivery",
              "quantity": "17404.24",
              "price": "1",
              "amount": "17404.24",
              "basis": "filed",
              "source": "Rate 77, Sheet 27, Minimum Monthly Charge",
              "billed_by_supplier": false
            },
            {
              "label": "Storage Banking Service",
              "group": "delivery",
              "quantity": "6",
              "price": "0.0094",
              "amount": "0.06",
              "basis": "filed",
              "source": "Rate 77, Sheet 26, (d)",
              "billed_by_supplier": false
            },
            {
              "label": "Transportation Service Adjustment",
              "group": "riders",
              "quantity": "120",
              "price": "0.0021",
              "amount": "0.25",
              "basis": "entered",
              "source": "Rate 77, Sheet 27, (j); price: A sample",
              "billed_by_supplier": false
            },
            {
              "label": "Gas, billed by the supplier",
              "group": "supply",
              "quantity": "120",
              "price": "0.35",
              "amount": "42.00",
              "basis": "assumed",
              "source": "Rate 77, Sheet 25, Availability; price: Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA",
              "billed_by_supplier": true
            },
            {
              "label": "Illinois gas tax",
              "group": "tax",
              "quantity": "120",
              "price": "0.024",
              "amount": "2.88",
              "basis": "published",
              "source": "Illinois tax, the lower of a percent and a price per therm; price: State of Illinois",
              "billed_by_supplier": false
            }
          ]
        }
      ],
      "one_time": [],
      "not_included": [
        "Other riders (the riders that Sheet No. 28 applies)",
        "Unaccounted-for gas (Terms and Conditions)",
        "Municipal tax (the municipality''s ordinance)"
      ],
      "assumptions": [
        "Transportation Service Adjustment is $0.0021 a therm (A sample).",
        "Gas price is assumed to be $0.35 a therm (Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA).",
        "The peak day of one bill is assumed, by the utility''s formula: therms × 30 ÷ (days × 21).",
        "The MDCQ and the storage capacity are assumed to be the highest peak day, 6 therms.",
        "Rate 77''s sheet gives no effective date; its filing date, November 22, 2023, is used."
      ],
      "conditions": [
        "The contract runs one year and renews itself. You may end it at a month''s end on 30 days'' written notice, paying all that is due, and cannot then return to transportation service for 12 months. (Sheet 28, Contract)",
        "At one location, you need contracts with a gas supplier and a pipeline, daily delivery data, and every regulatory approval, to the company''s satisfaction. (Sheet 25, Availability (a) to (d))",
        "You provide a phone line within six feet of the meter, unless the site has uninterrupted wireless reception. (Sheet 25, Availability (e))",
        "Deliveries are balanced daily, and imbalances beyond the storage limits are cashed out. On a Critical Day storage gives at most 1.7% of its capacity, and unauthorized use costs $6.00 a therm on top of the gas. (Sheets 26 to 28, (i), (l), Storage)",
        "Meters on one premise are combined only if each has a demand of at least 1,000 therms a day, and you pay 2% a month of the added investment. (Sheet 28, Excess Facilities Charge)",
        "The company may refuse an unreasonably high MDCQ. Its Terms and Conditions and riders apply. (Sheet 28, Contract; General)"
      ],
      "prices_confirmed": false,
      "minimum_months": 1
    },
    {
      "code": "251",
      "name": "Fixed Gas Bill (DependaBill) Service",
      "utility": "nipsco",
      "utility_name": "NIPSCO",
      "sheet": "Rate 251, Sheets No. 1 to 3, issued July 27, 2022",
      "effective": "2022-09-01",
      "eligibility": "unconfirmed",
      "reasons": [
        "It is set from a full year of bills, and there is none."
      ],
      "not_suited": false,
      "borderline": false,
      "total": null,
      "subtotals": {
        "delivery": null,
        "riders": null,
        "supply": null,
        "tax": null
      },
      "bills": [],
      "one_time": [],
      "not_included": [],
      "assumptions": [
        "The base rate is assumed to be Rate 221.",
        "Rate 221''s Customer charge is assumed to be $70.00 (from 2023 customer bills).",
        "Rate 221''s Delivery charge is assumed to be $0.20 (from 2023 customer bills)."
      ],
      "conditions": [
        "Leaving early costs $30.00, plus $10.00 for each month left, plus or minus the difference between your actual use and what you have paid; at most 40% of the year''s amount. (Early Termination Provisions)",
        "The term is one year, subject to the right to rescind in your agreement. It can renew itself yearly on 30 days'' notice, at a new amount. When it ends you return to your base rate. (Character of Service)",
        "You agree to keep your use at its usual level. If it runs more than 15% over your profile for any reason but weather, the company may remove you, after notice and a chance to remedy it. (Definitions and Conditions 5, 6)",
        "The amount holds at this premise only. You can be removed for moving, non-payment or a change in the law, and the company may end the program. (Definitions and Conditions 1, 3, 4)",
        "Calls about this service are recorded. The company''s rules and the Indiana commission''s apply. (Character of Service; Rules and Regulations)"
      ],
      "prices_confirmed": false
    }
  ]
}
',X'255044462073746F726564');
CREATE TABLE quotes (
            key INTEGER PRIMARY KEY, number TEXT NOT NULL UNIQUE, issued_at TEXT NOT NULL,
            valid_until TEXT NOT NULL, representative TEXT NOT NULL, name TEXT NOT NULL,
            account TEXT NOT NULL, phone TEXT NOT NULL, address TEXT NOT NULL,
            catalog_version TEXT NOT NULL, language TEXT NOT NULL, note TEXT NOT NULL,
            search TEXT NOT NULL, folder TEXT);
INSERT INTO "quotes" VALUES(1,'256H-MKL0-R0MY0','2026-12-25T03:54:03.523714Z','2027-01-24','Sample Rep','Sample Stored','','','','7e13d0b0429e','en','Gas rate estimate: quote 256H-MKL0-R0MY0
Customer: Sample Stored
Usage: 120 therms, Jun 1, 2023 to Jun 30, 2023; prices of Jun 1, 2024
Totals: D40 $142.38 (eligible); D50 $1,609.98 (unconfirmed); STS $179.77 (not eligible); Rate 77 $24,045.19 (not suited); Rate 251 No total (unconfirmed)
Outcome: D40 is the only rate confirmed so far, at about $142 for this one bill. This leaves out 3 charges whose prices are not on file.
To confirm: Which utility serves this address?
Assumed: Gas price: $0.35 a therm; Base rate: Rate 221; Rate 221 Customer charge: $70.00; Rate 221 Delivery charge: $0.20
Prices not confirmed: D40 (sheet of Apr 14, 2023), D50 (sheet of Apr 14, 2023), Rate 251 (sheet of Sep 1, 2022): not yet checked by a rates analyst.
Warnings: This one bill covers 30 days, which is not a year. Totals are for this bill only.','256hmkl0r0my0 sample stored 20261225 12/25/2026 12/25/26 december',NULL);
CREATE TABLE scanned (folder TEXT PRIMARY KEY, stamp TEXT NOT NULL);
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE INDEX quotes_by_time ON quotes (issued_at, search);
CREATE INDEX quotes_by_folder ON quotes (folder, number);
COMMIT;
