PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'catalog','create_tables','2026-12-25 03:54:03.054818+00:00');
CREATE TABLE blocks (key INTEGER PRIMARY KEY, charge INTEGER NOT NULL REFERENCES charges, size TEXT, price TEXT NOT NULL);
INSERT INTO "blocks" VALUES(1,8,'10000','3.25');
INSERT INTO "blocks" VALUES(2,8,NULL,'0.108');
INSERT INTO "blocks" VALUES(3,34,'120','0.3376');
INSERT INTO "blocks" VALUES(4,34,'380','0.2448');
INSERT INTO "blocks" VALUES(5,34,NULL,'0.2319');
INSERT INTO "blocks" VALUES(6,51,'30','0.5985');
INSERT INTO "blocks" VALUES(7,51,'70','0.4933');
INSERT INTO "blocks" VALUES(8,51,'900','0.3762');
INSERT INTO "blocks" VALUES(9,51,'4000','0.3162');
INSERT INTO "blocks" VALUES(10,51,NULL,'0.2705');
CREATE TABLE charges (key INTEGER PRIMARY KEY, tariff INTEGER NOT NULL REFERENCES tariffs, id TEXT NOT NULL, label TEXT NOT NULL, "group" TEXT NOT NULL,
            clause TEXT NOT NULL, basis TEXT, per TEXT, price TEXT, percent_of JSON,
            minimum_of JSON, "without" JSON, less TEXT, at_most JSON, above TEXT, grace TEXT,
            loss TEXT, billed_by_supplier BOOLEAN, "when" TEXT, starts TEXT, ends TEXT);
INSERT INTO "charges" VALUES(1,1,'demand','Purchased gas demand charge','supply','Rates and Charges 2',NULL,'therms','nipsco.demand',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(2,1,'gca_commodity','GCA commodity variances','supply','Rates and Charges 3',NULL,'therms','nipsco.gca_commodity',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'first_year',NULL,NULL);
INSERT INTO "charges" VALUES(3,1,'gca_demand','GCA demand variances','supply','Rates and Charges 4',NULL,'therms','nipsco.gca_demand',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(4,1,'adjustments','Rate adjustments','riders','Rates and Charges 5',NULL,'therms','nipsco.adjustments',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(5,1,'commodity','Gas at the fixed price','supply','Rates and Charges 6',NULL,'therms','nipsco.commodity',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(6,1,'program_fee','Program fee','riders','Rates and Charges 7',NULL,NULL,'nipsco.program_fee','["base", "demand", "adjustments", "commodity"]',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(7,2,'customer','Customer charge','delivery','Sheet 25, (a)','filed','month','6575.00',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(8,2,'demand','Demand charge','delivery','Sheet 25, (b)','filed','peak_day',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(9,2,'distribution','Distribution charge','delivery','Sheet 25, (c)','filed','therms','0.0105',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(10,2,'minimum','To reach the monthly minimum','delivery','Sheet 27, Minimum Monthly Charge','filed',NULL,'24000',NULL,'["customer", "demand", "distribution"]',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(11,2,'storage','Storage Banking Service','delivery','Sheet 26, (d)','filed','sbs_capacity','0.0094',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(12,2,'fbs_demand','Firm Backup Service','supply','Sheet 26, (e)',NULL,'fbs_quantity','nicor.dgc',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(13,2,'fbs_gas','Firm Backup Service gas','supply','Sheet 26, (e)',NULL,'fbs_therms','nicor.cgc',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(14,2,'excess_storage','Excess Storage Charge','delivery','Sheet 26, (f)','filed','max_in_storage','0.10',NULL,NULL,NULL,NULL,NULL,'sbs_capacity','0.05',NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(15,2,'requested_authorized','Requested Authorized Use','supply','Sheet 26, (g)','filed','requested_authorized','{"higher": [{"factor": "nicor.gc"}, {"factor": "nicor.market"}]}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(16,2,'authorized','Authorized use','supply','Sheet 26, (h)','filed','authorized','{"higher": [{"factor": "nicor.gc"}, {"factor": "nicor.market"}]}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(17,2,'unauthorized','Unauthorized use','supply','Sheet 26, (i)','filed','unauthorized','{"sum": [{"figure": "6.00"}, {"higher": [{"factor": "nicor.gc"}, {"factor": "nicor.market"}]}]}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(18,2,'tsa','Transportation Service Adjustment','riders','Sheet 27, (j)',NULL,'transported','nicor.tsa',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(19,2,'ofo_under','Operational Flow Order underdelivery','supply','Sheet 27, (k)','filed','ofo_under','{"product": [{"figure": "2.00"}, {"factor": "nicor.high"}]}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(20,2,'ofo_over','Operational Flow Order overdelivery','supply','Sheet 27, (k)','filed','ofo_over','{"product": [{"figure": "-0.50"}, {"factor": "nicor.low"}]}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01');
INSERT INTO "charges" VALUES(21,2,'cash_out','Cash-out','supply','Sheet 27, (l)','entered','cash_out','1',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2023-05-01',NULL);
INSERT INTO "charges" VALUES(22,2,'excess_facilities','Excess facilities charge','delivery','Sheet 28, Excess Facilities Charge','filed','excess_facilities','0.02',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(23,2,'other_riders','Other riders','riders','Sheet 28, General',NULL,'therms','nicor.other',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(24,2,'supplier_gas','Gas, billed by the supplier','supply','Sheet 25, Availability',NULL,'transported','supplier_price',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'nicor.uaf',1,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(25,3,'customer','Customer charge','delivery','from 2022 customer bills','assumed','meter','16.33',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(26,3,'distribution','Delivery charge','delivery','from 2022 customer bills','assumed','therms','0.33',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(27,4,'customer','Customer charge','delivery','its filed sheet',NULL,'meter',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(28,4,'distribution','Delivery charge','delivery','its filed sheet',NULL,'therms',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(29,5,'customer','Customer charge','delivery','from 2023 customer bills','assumed','meter','70.00',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(30,5,'distribution','Delivery charge','delivery','from 2023 customer bills','assumed','therms','0.20',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(31,6,'customer','Customer charge','delivery','its filed sheet',NULL,'meter',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(32,6,'distribution','Delivery charge','delivery','its filed sheet',NULL,'therms',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(33,7,'customer','Customer charge','delivery','Customer Charge','filed','meter','50.56',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(34,7,'distribution','Delivery charge','delivery','Delivery Charge','filed','therms',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(35,7,'nta','Normal Temperature Adjustment','riders','Delivery Charge',NULL,'therms','westfield.nta',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(36,7,'energy_efficiency','Energy Efficiency Adjustment','riders','Delivery Charge',NULL,'therms','westfield.energy_efficiency',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(37,7,'regulatory_asset','Regulatory Asset Amortization','riders','Delivery Charge',NULL,'therms','westfield.regulatory_asset',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(38,7,'amr','Automated meter reading','riders','Delivery Charge',NULL,'meter','westfield.amr',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'amr',NULL,NULL);
INSERT INTO "charges" VALUES(39,7,'company_gas','Gas from the company, Rate S1','supply','Gas Supply',NULL,'therms','westfield.s1',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'company_gas',NULL,NULL);
INSERT INTO "charges" VALUES(40,7,'supplier_gas','Gas, billed by the supplier','supply','Gas Supply from 3rd Party Suppliers; Unaccounted-For Gas',NULL,'transported','supplier_price',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'westfield.uaf',1,'supplier_gas',NULL,NULL);
INSERT INTO "charges" VALUES(41,7,'last_resort','Supply of last resort, Rate S2','supply','Supply of Last Resort',NULL,'last_resort','westfield.s2',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'supplier_gas',NULL,NULL);
INSERT INTO "charges" VALUES(42,7,'switching','Switching charge','riders','Gas Supply from 3rd Party Suppliers',NULL,'switch','westfield.switching',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(43,8,'customer','Customer charge','delivery','Customer Charge','filed','meter','1442.69',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(44,8,'distribution','Delivery charge','delivery','Delivery Charge','filed','therms','0.1663',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(45,8,'amr','Automated meter reading','riders','Delivery Charge',NULL,'meter','westfield.amr',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'amr',NULL,NULL);
INSERT INTO "charges" VALUES(46,8,'company_gas','Gas from the company, Rate S1','supply','Gas Supply Charge',NULL,'therms','westfield.s1',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'company_gas',NULL,NULL);
INSERT INTO "charges" VALUES(47,8,'supplier_gas','Gas, billed by the supplier','supply','Gas Supply from 3rd Party Suppliers; Unaccounted-For Gas',NULL,'transported','supplier_price',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'westfield.uaf',1,'supplier_gas',NULL,NULL);
INSERT INTO "charges" VALUES(48,8,'last_resort','Supply of last resort, Rate S2','supply','Supply of Last Resort',NULL,'last_resort','westfield.s2',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'supplier_gas',NULL,NULL);
INSERT INTO "charges" VALUES(49,8,'switching','Switching charge','riders','Gas Supply from 3rd Party Suppliers',NULL,'switch','westfield.switching',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(50,9,'customer','Customer charge','delivery','Net Monthly Bill, Customer Charge','filed','meter',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(51,9,'distribution','Distribution charge','delivery','Net Monthly Bill, Distribution Charge','filed','therms',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(52,9,'monitoring','Monitoring charge','delivery','Net Monthly Bill, Monitoring Charge','filed','month','30.50',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(53,9,'other','Other charges','riders','Net Monthly Bill, Other Charges',NULL,'month','sycamore.other',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(54,9,'supplier_gas','Gas, billed by the supplier','supply','Character of Service; Distribution Charge',NULL,'transported','supplier_price',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'sycamore.uaf',1,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(55,9,'metering','Metering equipment','riders','Metering Requirements',NULL,'once','sycamore.metering',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "charges" VALUES(56,10,'gas_tax','Illinois gas tax','tax','the lower of a percent and a price per therm',NULL,NULL,'illinois.gas_tax_rate','["delivery", "riders", "supply"]',NULL,NULL,NULL,'{"per": "therms", "price": {"factor": "illinois.gas_tax_per_therm"}}',NULL,NULL,NULL,NULL,'taxable',NULL,NULL);
INSERT INTO "charges" VALUES(57,10,'municipal_tax','Municipal tax','tax','municipal tax on the utility''s own charges',NULL,NULL,'illinois.municipal_tax','["delivery", "riders", "supply"]',NULL,'["supplier_gas"]',NULL,NULL,NULL,NULL,NULL,NULL,'taxable',NULL,NULL);
INSERT INTO "charges" VALUES(58,11,'sales_tax','Indiana sales tax','tax','state sales tax',NULL,NULL,'indiana.sales_tax','["delivery", "riders", "supply"]',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'taxable',NULL,NULL);
CREATE TABLE conditions (key INTEGER PRIMARY KEY, tariff INTEGER NOT NULL REFERENCES tariffs, text TEXT NOT NULL, clause TEXT NOT NULL, "when" TEXT,
            kind TEXT);
INSERT INTO "conditions" VALUES(1,1,'The term is one year, subject to the right to rescind in your agreement. It can renew itself yearly on 30 days'' notice, at a new amount. When it ends you return to your base rate.','Character of Service',NULL,NULL);
INSERT INTO "conditions" VALUES(2,1,'You agree to keep your use at its usual level. If it runs more than 15% over your profile for any reason but weather, the company may remove you, after notice and a chance to remedy it.','Definitions and Conditions 5, 6',NULL,NULL);
INSERT INTO "conditions" VALUES(3,1,'The amount holds at this premise only. You can be removed for moving, non-payment or a change in the law, and the company may end the program.','Definitions and Conditions 1, 3, 4',NULL,NULL);
INSERT INTO "conditions" VALUES(4,1,'Calls about this service are recorded. The company''s rules and the Indiana commission''s apply.','Character of Service; Rules and Regulations',NULL,NULL);
INSERT INTO "conditions" VALUES(5,2,'The contract runs one year and renews itself. You may end it at a month''s end on 30 days'' written notice, paying all that is due, and cannot then return to transportation service for 12 months.','Sheet 28, Contract',NULL,'exit');
INSERT INTO "conditions" VALUES(6,2,'At one location, you need contracts with a gas supplier and a pipeline, daily delivery data, and every regulatory approval, to the company''s satisfaction.','Sheet 25, Availability (a) to (d)',NULL,NULL);
INSERT INTO "conditions" VALUES(7,2,'You provide a phone line within six feet of the meter, unless the site has uninterrupted wireless reception.','Sheet 25, Availability (e)',NULL,NULL);
INSERT INTO "conditions" VALUES(8,2,'Deliveries are balanced daily, and imbalances beyond the storage limits are cashed out. On a Critical Day storage gives at most 1.7% of its capacity, and unauthorized use costs $6.00 a therm on top of the gas.','Sheets 26 to 28, (i), (l), Storage',NULL,'caution');
INSERT INTO "conditions" VALUES(9,2,'Meters on one premise are combined only if each has a demand of at least 1,000 therms a day, and you pay 2% a month of the added investment.','Sheet 28, Excess Facilities Charge',NULL,NULL);
INSERT INTO "conditions" VALUES(10,2,'The company may refuse an unreasonably high MDCQ. Its Terms and Conditions and riders apply.','Sheet 28, Contract; General',NULL,NULL);
INSERT INTO "conditions" VALUES(11,7,'A switching charge applies each time you leave company gas, change supplier or return. Returning needs notice and the company''s approval.','Gas Supply from 3rd Party Suppliers','supplier_gas','exit');
INSERT INTO "conditions" VALUES(12,7,'You must qualify for the Transportation Program and see that your supplier delivers. The company may bill you for gas used beyond deliveries after a supply contract ends.','Gas Supply from 3rd Party Suppliers','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(13,7,'Imbalance, nomination and flow-order charges are billed to your supplier, who may pass them on.','Gas Imbalance Provisions; Nominations; Operational Flow Orders','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(14,7,'If your supplier fails to deliver for three days running, company gas under Rate S2, if available, serves you until the next billing cycle, then Rate S1 for at least one cycle, with a switching charge.','Supply of Last Resort','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(15,7,'Service may be curtailed on as little as 30 minutes'' notice. Gas taken beyond the order may carry non-performance charges.','Curtailment',NULL,NULL);
INSERT INTO "conditions" VALUES(16,7,'The company''s Terms and Conditions for Gas Service apply.','Special Provisions',NULL,NULL);
INSERT INTO "conditions" VALUES(17,8,'Service can be interrupted, and you must keep a backup fuel ready at all times.','Applicability; Curtailment',NULL,'caution');
INSERT INTO "conditions" VALUES(18,8,'The company may inspect your backup equipment and fuel stock, and may require automated meter reading at your cost.','Applicability',NULL,NULL);
INSERT INTO "conditions" VALUES(19,8,'A switching charge applies each time you leave company gas, change supplier or return. Returning needs notice and the company''s approval.','Gas Supply from 3rd Party Suppliers','supplier_gas','exit');
INSERT INTO "conditions" VALUES(20,8,'You must qualify for the Transportation Program and see that your supplier delivers. The company may bill you for gas used beyond deliveries after a supply contract ends.','Gas Supply from 3rd Party Suppliers','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(21,8,'Imbalance, nomination and flow-order charges are billed to your supplier, who may pass them on.','Gas Imbalance Provisions; Nominations; Operational Flow Orders','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(22,8,'If your supplier fails to deliver for three days running, company gas under Rate S2, if available, serves you until the next billing cycle, then Rate S1 for at least one cycle, with a switching charge.','Supply of Last Resort','supplier_gas',NULL);
INSERT INTO "conditions" VALUES(23,8,'Service may be curtailed on as little as 30 minutes'' notice. Gas taken beyond the order may carry non-performance charges.','Curtailment',NULL,NULL);
INSERT INTO "conditions" VALUES(24,8,'The company''s Terms and Conditions for Gas Service apply.','Special Provisions',NULL,NULL);
INSERT INTO "conditions" VALUES(25,9,'The term is one year, then either side may end it on three days'' written notice. After returning to sales service you wait twelve months to come back, unless the company allows it sooner.','Term of Service; Other Terms and Conditions',NULL,'exit');
INSERT INTO "conditions" VALUES(26,9,'Distribution mains of adequate capacity must be adjacent to the premise.','Applicability',NULL,NULL);
INSERT INTO "conditions" VALUES(27,9,'You buy the gas from a supplier. It is metered and billed apart from any other service, and each school pays its own charges even when purchases or bills are combined.','Character of Service',NULL,NULL);
INSERT INTO "conditions" VALUES(28,9,'You pay for electronic metering equipment and its installation, and provide electric and telephone service at the meter.','Metering Requirements',NULL,NULL);
INSERT INTO "conditions" VALUES(29,9,'The nomination and balancing rules of Appendix D apply, and you repay any pipeline penalties or cash-outs incurred for you.','Nomination and Balancing Provisions; Other Terms and Conditions',NULL,NULL);
INSERT INTO "conditions" VALUES(30,9,'A bill not paid within 17 days carries a late charge of 10% of the first $3.00 and 3% of the rest.','Late Payment Charge',NULL,NULL);
INSERT INTO "conditions" VALUES(31,9,'Service starts at your next meter read; schools that combine purchases or bills move to month-end reads. The company''s Rules and Regulations apply.','Other Terms and Conditions; Rules and Regulations',NULL,NULL);
CREATE TABLE degree_days (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), place TEXT NOT NULL, month TEXT NOT NULL,
            hdd65 INTEGER NOT NULL);
CREATE TABLE factor_values (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), checksum TEXT NOT NULL, withdrawn TEXT, factor TEXT NOT NULL, value TEXT NOT NULL,
            basis TEXT NOT NULL, source TEXT NOT NULL, effective TEXT, month INTEGER);
INSERT INTO "factor_values" VALUES(1,'received','dcbeb2300d29',NULL,'gas_price','0.35','assumed','Indiana''s city-gate price, Sep 2023 to Aug 2024, from the EIA',NULL,NULL);
INSERT INTO "factor_values" VALUES(2,'received','9e2208f5cefd',NULL,'nipsco.program_fee','0.07','assumed','the middle of the filed range of 4% to 10%',NULL,NULL);
INSERT INTO "factor_values" VALUES(3,'received','a397fd36ca25',NULL,'nipsco.settlement','10.00','published','NIPSCO',NULL,NULL);
INSERT INTO "factor_values" VALUES(4,'received','0b3618635d0f',NULL,'indiana.sales_tax','0.07','published','State of Indiana',NULL,NULL);
INSERT INTO "factor_values" VALUES(5,'received','a46130f7353d',NULL,'illinois.gas_tax_rate','0.05','published','State of Illinois',NULL,NULL);
INSERT INTO "factor_values" VALUES(6,'received','b743fc2ce9c9',NULL,'illinois.gas_tax_per_therm','0.024','published','State of Illinois',NULL,NULL);
INSERT INTO "factor_values" VALUES(7,'operator','a14f2e76f1bc',NULL,'nicor.tsa','0.0021','entered','A sample','2024-01-01',NULL);
CREATE TABLE factors (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), checksum TEXT NOT NULL, withdrawn TEXT, name TEXT NOT NULL, label TEXT NOT NULL, unit TEXT NOT NULL,
            document TEXT NOT NULL, least TEXT, most TEXT, follows TEXT);
INSERT INTO "factors" VALUES(1,'received','437ee3f7b9f9',NULL,'gas_price','Gas price','$/therm','the utility''s monthly gas cost filing',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(2,'received','a98375e439d3',NULL,'supplier_price','Supplier''s gas price','$/therm','the customer''s supply contract',NULL,NULL,'gas_price');
INSERT INTO "factors" VALUES(3,'received','a841d8491872',NULL,'westfield.s1','Company gas, Rate S1','$/therm','Gas Rate No. S1',NULL,NULL,'gas_price');
INSERT INTO "factors" VALUES(4,'received','b042aa1af5cc',NULL,'westfield.nta','Normal Temperature Adjustment','$/therm','Appendix D','-100',NULL,NULL);
INSERT INTO "factors" VALUES(5,'received','89e9c3b1c99e',NULL,'westfield.energy_efficiency','Energy Efficiency Adjustment','$/therm','Appendix E','-100',NULL,NULL);
INSERT INTO "factors" VALUES(6,'received','d6578f7fbbca',NULL,'westfield.regulatory_asset','Regulatory Asset Amortization','$/therm','Appendix F','-100',NULL,NULL);
INSERT INTO "factors" VALUES(7,'received','650b7fcb5caa',NULL,'westfield.s2','Supply of last resort','$/therm','Gas Rate No. S2',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(8,'received','6bfdf0094e4a',NULL,'westfield.amr','Automated meter reading','$/meter/month','Gas Rate No. A1',NULL,'100000',NULL);
INSERT INTO "factors" VALUES(9,'received','0619ef22a2f2',NULL,'westfield.switching','Switching charge','$','Gas Rate No. A1',NULL,'100000',NULL);
INSERT INTO "factors" VALUES(10,'received','a192b6139757',NULL,'westfield.uaf','Unaccounted-for gas','share','Gas Rate No. A2',NULL,'0.2',NULL);
INSERT INTO "factors" VALUES(11,'received','f07aa6036798',NULL,'sycamore.metering','Metering equipment','$','the utility''s installation cost',NULL,'1000000',NULL);
INSERT INTO "factors" VALUES(12,'received','1049774bcf7b',NULL,'sycamore.uaf','Unaccounted-for gas','share','the utility''s system average',NULL,'0.2',NULL);
INSERT INTO "factors" VALUES(13,'received','ff7413d25ca5',NULL,'sycamore.other','Other charges','$/month','Appendix C',NULL,'100000',NULL);
INSERT INTO "factors" VALUES(14,'received','4072a599e0fc',NULL,'nicor.gc','Gas Cost, GC','$/therm','Rider 6',NULL,NULL,'gas_price');
INSERT INTO "factors" VALUES(15,'received','35671624cb93',NULL,'nicor.market','Market price','$/therm','Terms and Conditions',NULL,NULL,'gas_price');
INSERT INTO "factors" VALUES(16,'received','5d84688287d8',NULL,'nicor.tsa','Transportation Service Adjustment','$/therm','Rider 6','-100',NULL,NULL);
INSERT INTO "factors" VALUES(17,'received','410b1369ae1c',NULL,'nicor.other','Other riders','$/therm','the riders that Sheet No. 28 applies',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(18,'received','2458a0114a1a',NULL,'nicor.uaf','Unaccounted-for gas','share','Terms and Conditions',NULL,'0.2',NULL);
INSERT INTO "factors" VALUES(19,'received','08926a88329f',NULL,'nicor.dgc','Demand Gas Cost, DGC','$/therm','Rider 6',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(20,'received','92317beaa5f6',NULL,'nicor.cgc','Commodity Gas Cost, CGC','$/therm','Rider 6',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(21,'received','8e8ad4b4b904',NULL,'nicor.high','High Chicago city-gate price','$/therm','Gas Daily',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(22,'received','bf8997b3c793',NULL,'nicor.low','Low Chicago city-gate price','$/therm','Gas Daily',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(23,'received','068f6f7b5c3e',NULL,'nipsco.commodity','Fixed commodity price','$/therm','NIPSCO''s enrollment offer',NULL,NULL,'gas_price');
INSERT INTO "factors" VALUES(24,'received','0c74a4b30327',NULL,'nipsco.demand','Purchased gas demand charge','$/therm','NIPSCO''s gas cost adjustment filing',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(25,'received','c6dd11486839',NULL,'nipsco.gca_commodity','GCA commodity variances','$/therm','NIPSCO''s gas cost adjustment filing','-100',NULL,NULL);
INSERT INTO "factors" VALUES(26,'received','61464cd45797',NULL,'nipsco.gca_demand','GCA demand variances','$/therm','NIPSCO''s gas cost adjustment filing','-100',NULL,NULL);
INSERT INTO "factors" VALUES(27,'received','21e1199124b8',NULL,'nipsco.adjustments','Rate adjustments','$/therm','the base rate''s riders','-100',NULL,NULL);
INSERT INTO "factors" VALUES(28,'received','145546aed2af',NULL,'nipsco.program_fee','Program fee','share','NIPSCO''s enrollment offer','0.04','0.10',NULL);
INSERT INTO "factors" VALUES(29,'received','91ce436c52f2',NULL,'nipsco.settlement','Supply settlement charge','$/month','the Fixed Gas Bill Agreement',NULL,'100000',NULL);
INSERT INTO "factors" VALUES(30,'received','b0303cb10715',NULL,'indiana.sales_tax','Indiana sales tax','share','State of Indiana',NULL,'0.25',NULL);
INSERT INTO "factors" VALUES(31,'received','a5b6730714b5',NULL,'illinois.gas_tax_rate','Illinois gas tax rate','share','State of Illinois',NULL,'0.25',NULL);
INSERT INTO "factors" VALUES(32,'received','246586ad3711',NULL,'illinois.gas_tax_per_therm','Illinois gas tax per therm','$/therm','State of Illinois',NULL,NULL,NULL);
INSERT INTO "factors" VALUES(33,'received','bcadacfcaaf1',NULL,'illinois.municipal_tax','Municipal tax','share','the municipality''s ordinance',NULL,'0.25',NULL);
CREATE TABLE log (key INTEGER PRIMARY KEY, at TEXT NOT NULL, who TEXT NOT NULL, what TEXT NOT NULL, why TEXT NOT NULL);
INSERT INTO "log" VALUES(1,'2026-12-25T03:54:03.058018+00:00','RateDesk','Loaded the tariffs of release 1.0.0','');
INSERT INTO "log" VALUES(2,'2026-12-25T03:54:03.447725+00:00','Sample Rep','Set Transportation Service Adjustment (nicor.tsa), 0.0021 $/therm from 1/1/2024','A sample');
CREATE TABLE meter_sizes (key INTEGER PRIMARY KEY, charge INTEGER NOT NULL REFERENCES charges, name TEXT NOT NULL, up_to TEXT, price TEXT NOT NULL,
            assumed BOOLEAN);
INSERT INTO "meter_sizes" VALUES(1,50,'Group 1','450','14.30',NULL);
INSERT INTO "meter_sizes" VALUES(2,50,'Group 2','5000','35.50',1);
INSERT INTO "meter_sizes" VALUES(3,50,'Group 3',NULL,'110.93',NULL);
CREATE TABLE sign_offs (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), checksum TEXT NOT NULL, withdrawn TEXT, rate TEXT NOT NULL, version TEXT NOT NULL, "by" TEXT NOT NULL,
            "on" TEXT NOT NULL);
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "state" VALUES('id','90dc5576761ebe6c');
INSERT INTO "state" VALUES('shipped','of an earlier release');
CREATE TABLE tariffs (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), checksum TEXT NOT NULL, withdrawn TEXT, code TEXT NOT NULL, title TEXT NOT NULL, name TEXT NOT NULL,
            sheet TEXT NOT NULL, role TEXT NOT NULL DEFAULT 'rate', utility TEXT, position INTEGER,
            effective TEXT, taxes TEXT, company_supplied JSON, assumptions JSON,
            summary_billing TEXT, late_charge JSON, fixed_bill JSON, storage JSON);
INSERT INTO "tariffs" VALUES(1,'received','c0e9b7e79bc3',NULL,'251','Rate 251','Fixed Gas Bill (DependaBill) Service','Rate 251, Sheets No. 1 to 3, issued July 27, 2022','rate','nipsco',5,'2022-09-01','indiana',NULL,NULL,NULL,NULL,'{"clause": "Rates and Charges 1", "base_label": "Delivery and customer charges", "base_rates": ["211", "215", "221", "225"], "residential_base": "211", "other_base": "221", "confirm_base_over": "50000", "exit_clause": "Early Termination Provisions", "exit_fee": {"figure": "30.00"}, "settlement": {"factor": "nipsco.settlement"}, "exit_cap": "0.40", "removal_over": "0.15"}',NULL);
INSERT INTO "tariffs" VALUES(2,'received','a08f0bb21c5a',NULL,'77','Rate 77','Large Volume Transportation Service','Ill.C.C. No. 16 - Gas, Sheets No. 25 to 28, Docket No. 23-0066','rate','nicor',4,'2023-11-22','illinois','["authorized", "unauthorized", "fbs_therms", "requested_authorized", "ofo_under"]','["Rate 77''s sheet gives no effective date; its filing date, November 22, 2023, is used."]',NULL,NULL,NULL,'{"source": "Nicor''s Terms and Conditions, Sheets 49.2 to 51, effective December 2, 2025", "basis": "published", "starts": "2023-05-01", "months": [{"inject": "0.30", "withdraw": "1.00", "least": "35", "most": "45"}, {"inject": "0.30", "withdraw": "0.85", "least": "10", "most": "25"}, {"inject": "0.30", "withdraw": "0.60", "least": "0", "most": "10"}, {"inject": "0.30", "withdraw": "0.30", "least": "0", "most": "10"}, {"inject": "0.45", "withdraw": "0.30", "least": "10", "most": "20"}, {"inject": "0.50", "withdraw": "0.30", "least": "20", "most": "30"}, {"inject": "0.45", "withdraw": "0.30", "least": "30", "most": "40"}, {"inject": "0.70", "withdraw": "0.30", "least": "50", "most": "60"}, {"inject": "0.70", "withdraw": "0.30", "least": "70", "most": "80"}, {"inject": "0.70", "withdraw": "0.30", "least": "85", "most": "100"}, {"inject": "0.30", "withdraw": "0.40", "least": "75", "most": "90"}, {"inject": "0.30", "withdraw": "0.85", "least": "55", "most": "70"}], "day_price": "nicor.market", "sell_price": {"higher": [{"factor": "nicor.gc"}, {"factor": "nicor.market"}]}, "buy_price": {"lower": [{"factor": "nicor.gc"}, {"factor": "nicor.market"}]}, "sell_tiers": ["1.00", "1.15", "1.40"], "buy_tiers": ["1.00", "0.85", "0.60"], "daily_tier_width": "0.10", "monthly_tier_width": "0.05", "critical_months": [11, 12, 1, 2, 3, 4], "critical_share": "0.017"}');
INSERT INTO "tariffs" VALUES(3,'received','40fc99125912',NULL,'211','Rate 211','Residential Service','Rate 211 (sheet not on file)','base','nipsco',NULL,NULL,'indiana',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(4,'received','d983706e9ddc',NULL,'215','Rate 215','Base rate 215','Rate 215 (sheet not on file)','base','nipsco',NULL,NULL,'indiana',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(5,'received','2b0c5d05033a',NULL,'221','Rate 221','Small General Service','Rate 221 (sheet not on file)','base','nipsco',NULL,NULL,'indiana',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(6,'received','978da631a6c5',NULL,'225','Rate 225','Base rate 225','Rate 225 (sheet not on file)','base','nipsco',NULL,NULL,'indiana',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(7,'received','051d67923ede',NULL,'D40','D40','Commercial Delivery Service','Gas Rate No. D40, Original Page No. 102, I.U.R.C. Cause No. 45761','rate','westfield',1,'2023-04-14','indiana','["last_resort"]',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(8,'received','76e73ed846e8',NULL,'D50','D50','Large Volume Interruptible Delivery Service','Gas Rate No. D50, Original Page No. 103, I.U.R.C. Cause No. 45761','rate','westfield',2,'2023-04-14','indiana','["last_resort"]',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(9,'received','248f695ef09d',NULL,'STS','STS','School Transportation Service','Rate STS, I.U.R.C. 30-Day Filing No. 50540','rate','sycamore',3,'2022-07-01','indiana',NULL,'["The STS sheet does not name its utility; it is taken to be Sycamore Gas."]','Summary Billing','{"clause": "Late Payment Charge", "due_days": 17, "percent_of": ["delivery", "riders"], "blocks": [{"price": {"figure": "0.10"}, "size": "3.00"}, {"price": {"figure": "0.03"}}]}',NULL,NULL);
INSERT INTO "tariffs" VALUES(10,'received','be22fe66c4e0',NULL,'illinois','Illinois tax','Illinois taxes on gas service','State of Illinois','tax',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tariffs" VALUES(11,'received','376121f99c63',NULL,'indiana','Indiana tax','Indiana taxes on gas service','State of Indiana','tax',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE tests (key INTEGER PRIMARY KEY, tariff INTEGER NOT NULL REFERENCES tariffs, test TEXT NOT NULL, clause TEXT NOT NULL, classes JSON, who TEXT,
            "over" TEXT, months INTEGER, waivable BOOLEAN);
INSERT INTO "tests" VALUES(1,1,'weather','Definitions and Conditions 2',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tests" VALUES(2,2,'class','Availability','["commercial", "industrial", "school"]','commercial and industrial customers',NULL,NULL,NULL);
INSERT INTO "tests" VALUES(3,2,'wait','Contract',NULL,NULL,NULL,12,NULL);
INSERT INTO "tests" VALUES(4,7,'class','Applicability','["commercial", "school"]','commercial customers',NULL,NULL,NULL);
INSERT INTO "tests" VALUES(5,7,'one_meter','Applicability',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tests" VALUES(6,8,'yearly_therms','Applicability',NULL,NULL,'500000',NULL,NULL);
INSERT INTO "tests" VALUES(7,8,'alternate_fuel','Applicability',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tests" VALUES(8,8,'one_meter','Applicability',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "tests" VALUES(9,9,'class','Applicability','["school"]','public K–12 schools',NULL,NULL,NULL);
INSERT INTO "tests" VALUES(10,9,'not_past_due','Other Terms and Conditions',NULL,NULL,NULL,NULL,1);
INSERT INTO "tests" VALUES(11,9,'wait','Other Terms and Conditions',NULL,NULL,NULL,12,1);
CREATE TABLE utilities (key INTEGER PRIMARY KEY, origin TEXT NOT NULL CHECK (origin IN ('received', 'operator')), checksum TEXT NOT NULL, withdrawn TEXT, code TEXT NOT NULL, name TEXT NOT NULL,
            short_name TEXT NOT NULL, weather_place TEXT NOT NULL);
INSERT INTO "utilities" VALUES(1,'received','239338a939f1',NULL,'westfield','Citizens Gas of Westfield','Westfield','indiana');
INSERT INTO "utilities" VALUES(2,'received','a2160f726a6e',NULL,'sycamore','Sycamore Gas','Sycamore','indiana');
INSERT INTO "utilities" VALUES(3,'received','5bc42ac74289',NULL,'nicor','Nicor Gas','Nicor','illinois');
INSERT INTO "utilities" VALUES(4,'received','3ac2447c526c',NULL,'nipsco','NIPSCO','NIPSCO','indiana');
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE UNIQUE INDEX log_once ON log (at, who, what, why);
CREATE TRIGGER log_no_update BEFORE UPDATE ON log
                BEGIN SELECT RAISE(ABORT, 'rows of log are never changed'); END;
CREATE TRIGGER log_no_delete BEFORE DELETE ON log
                BEGIN SELECT RAISE(ABORT, 'rows of log are never changed'); END;
CREATE TRIGGER charges_no_update BEFORE UPDATE ON charges
                BEGIN SELECT RAISE(ABORT, 'rows of charges are never changed'); END;
CREATE TRIGGER charges_no_delete BEFORE DELETE ON charges
                BEGIN SELECT RAISE(ABORT, 'rows of charges are never changed'); END;
CREATE TRIGGER blocks_no_update BEFORE UPDATE ON blocks
                BEGIN SELECT RAISE(ABORT, 'rows of blocks are never changed'); END;
CREATE TRIGGER blocks_no_delete BEFORE DELETE ON blocks
                BEGIN SELECT RAISE(ABORT, 'rows of blocks are never changed'); END;
CREATE TRIGGER meter_sizes_no_update BEFORE UPDATE ON meter_sizes
                BEGIN SELECT RAISE(ABORT, 'rows of meter_sizes are never changed'); END;
CREATE TRIGGER meter_sizes_no_delete BEFORE DELETE ON meter_sizes
                BEGIN SELECT RAISE(ABORT, 'rows of meter_sizes are never changed'); END;
CREATE TRIGGER tests_no_update BEFORE UPDATE ON tests
                BEGIN SELECT RAISE(ABORT, 'rows of tests are never changed'); END;
CREATE TRIGGER tests_no_delete BEFORE DELETE ON tests
                BEGIN SELECT RAISE(ABORT, 'rows of tests are never changed'); END;
CREATE TRIGGER conditions_no_update BEFORE UPDATE ON conditions
                BEGIN SELECT RAISE(ABORT, 'rows of conditions are never changed'); END;
CREATE TRIGGER conditions_no_delete BEFORE DELETE ON conditions
                BEGIN SELECT RAISE(ABORT, 'rows of conditions are never changed'); END;
COMMIT;
