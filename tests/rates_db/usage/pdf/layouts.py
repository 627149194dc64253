"""Sample bills in the manner of several utilities. None is a real customer's.

A page is typed as it looks: two spaces or more part its cells, and each cell is drawn by itself.
"""

import io
import random
import re
from decimal import Decimal
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from rates_db.usage.pdf.page import Box, Word


class Sample(NamedTuple):
    period: str | None
    used: str | None
    charges: str | None
    price: str | None
    history: str | None
    text: str


def cells_of(page):
    return [
        (30 + 5 * cell.start(), 40 + 13 * row, cell[0])
        for row, line in enumerate(page.splitlines())
        for cell in re.finditer(r"\S+( \S+)*", line)
    ]


def drawn(text, font="Helvetica", shuffled=False, turn=0, by_letter=False, **options):
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(792, 792), invariant=True, **options)
    for page in text.split("\f"):
        canvas.translate(396, 396)
        canvas.rotate(turn)
        canvas.translate(-396, -396)
        canvas.setFont(font, 8)
        cells = cells_of(page)
        if by_letter:
            cells = [
                (x + canvas.stringWidth(words[:at]), y, letter)
                for x, y, words in cells
                for at, letter in enumerate(words)
            ]
        if shuffled:
            random.Random(1).shuffle(cells)
        for x, y, words in cells:
            canvas.drawString(x, 792 - y, words)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


SAMPLES = {
    "labels above, with a past-due balance": Sample(
        "2024-01-09 2024-02-08",
        "155 therms",
        "146.46",
        "0.4321",
        "140 121 80 44 20 18 17 19 30 66 110 162",
        """
Sample Gas Company                      Statement Date: 02/09/2024
Account Summary                                       Amount Due by 02/28/2024    $266.46
Previous Balance on 01/10/2024       $220.00
Payments Received on 01/25/2024      -$100.00
Past Due Balance                     $120.00
Charges for Gas Service This Period  +$146.46
Current Amount Due by 02/28/2024     $266.46
Pay within 17 days to avoid a late payment charge of $4.39.
\f
Meter Readings - 30 Billing Days                      Gas Service
Actual Reading on 01/09    4410                       Service Period 01/09/2024 - 02/08/2024
Actual Reading on 02/08    4558                       Customer Charge                             $16.25
Gas Used (Ccf)             148                        Delivery Charge 155 therms x $0.3461        $53.65
Conversion to Therms       x 1.047                    Gas Supply Charge 155 therms x $0.4321      $66.98
Total Gas Used (Therms)    155                        Sales Tax                                   $9.58
                                                      Total Charges for Gas Service This Period   $146.46
Usage History
Month      Therms    Avg Temp    Therms Per Day
Feb 23     140       31.2        4.7
Mar 23     121       38.0        4.0
Apr 23     80        49.1        2.7
May 23     44        60.3        1.5
Jun 23     20        70.0        0.7
Jul 23     18        74.9        0.6
Aug 23     17        73.2        0.6
Sep 23     19        66.1        0.6
Oct 23     30        54.0        1.0
Nov 23     66        42.5        2.2
Dec 23     110       35.3        3.7
Jan 24     162       24.8        5.4
Feb 24     155       29.0        5.2
""",
    ),
    "two gas prices in one period": Sample(
        "2017-12-19 2018-01-19",
        "3967.03 therms",
        "1835.43",
        None,
        None,
        """
Sample Gas     Issue Date 01/22/18     Total Amount Due $3,100.10
Current Reading    Previous Reading    Difference    Pressure Factor    BTU Factor    Therms
81212              78000               3212          1.191              1.037         3,967.03
Delivery Charges 12/19/2017 - 01/19/2018
Monthly Customer Charge...............................................  73.87
First 150 Therms @ $0.1201                                              18.02
Next 3817.03 Therms @ $0.0549                                           209.55
Other riders                                                            77.27
Natural Gas Cost
December @ 1663.59 Therms x $0.33                                       548.98
January @ 2303.44 Therms x $0.32                                        737.10
Taxes                                                                   170.64
Total                                                                   $1,835.43

Previous Balance         $1,264.67
Current Charges          $1,835.43
""",
    ),
    "a supplier's gas, with storage": Sample(
        "2019-04-09 2019-05-08",
        "899.1 therms",
        "486.57",
        None,
        None,
        """
Sample Gas Light        Bill Date       Amount Due      Payment Due Date
                        05/10/2019      $986.57         05/31/2019
Previous Balance              $500.00
Total Current Charges         $486.57
Total Current Balance         $986.57

Actual Reading 05/08/2019     20871
Actual Reading 04/09/2019     -20005
Total Gas Use                 866 CCF
866 CCF x 1.0382 BTU = 899.1 Therms
Service from 04/09/2019 to 05/08/2019 (29 Days)
Customer Charge                                             $131.54
Distribution Charge         899.1 Therms at $0.16289        $146.45
Storage Banking Charge      4,117.6 Therms at $0.0061       $25.12
Storage Gas Charge          4,117.6 Therms at $0.004003     $16.48
Efficiency Program          899.1 Therms at $0.0084         $7.55
""",
    ),
    "gas and electric, each on its page": Sample(
        "2022-10-29 2022-12-02",
        "354 therms",
        "745.49",
        None,
        None,
        """
Sample Gas and Electric             Statement Date: 12/02/2022
Amount Due on Previous Statement          $901.10
Payment(s) Received Since Last Statement  -901.10
Current Electric Charges                  $412.33
Current Gas Charges                       745.49
Total Amount Due by 12/23/2022            $1,157.82
\f
Details of Electric Charges
10/28/2022 - 11/30/2022 (34 billing days)
Total Usage                 1,300.000000 kWh
Total Electric Charges                    $412.33
\f
Details of Gas Charges                                                Service Information
10/29/2022 - 12/01/2022 (34 billing days)                             Current Meter Reading   5,340
10/29/2022 - 10/31/2022                                               Prior Meter Reading     5,000
Customer Charge     3 days @ $0.52106                  $1.56          Difference              340
Gas Charges         32.181818 Therms @ $1.80980        58.24          Multiplier              1.041176
11/01/2022 - 12/01/2022                                               Total Usage             354.000000 Therms
Customer Charge     30 days @ $0.52106                 $15.63
Gas Charges         321.818182 Therms @ $2.01351       647.98
Gas PPP Surcharge ($0.06237 /Therm)                    22.08
Total Gas Charges                                      $745.49
""",
    ),
    "gas beside electric": Sample(
        "2024-02-06 2024-03-07",
        "88 therms",
        "171.20",
        "0.55",
        None,
        """
Sample Edison       Your billing summary as of Mar 8, 2024
Total new charges          $281.70
Total amount due           $281.70

Your electricity charges                              Your gas charges
30 day billing period from Feb 05 to Mar 06           30 day billing period from Feb 06 to Mar 07
Your electricity use         350 kWh                  Usage in ccf                       85 ccf
Supply 350 kWh @10.00¢/kWh   $35.00                   Therm conversion factor            1.035
Delivery                     $75.50                   Your gas use                       88 therms
Total electricity charges    $110.50                  Supply 88 therms @55.00¢/therm     $48.40
                                                      Basic service charge               $30.00
                                                      Delivery                           $92.80
                                                      Total gas charges                  $171.20
""",
    ),
    "CCF, on a budget plan, with a chart": Sample(
        "2023-11-14 2023-12-14",
        "92 ccf",
        "118.93",
        "0.6512",
        "101 130 122 85 50 22 15 12 12 14 25 60",
        """
Sample Energy natural gas        Billing Date: 12/15/23
Budget Billing Amount      75.00
Total Amount Due           $75.00

                 Date of Service            Meter Reading
Meter Serial     From         To            Previous     Present
00A1234          11/14/23     12/14/23      1200         1292
Actual Usage in CCF:   92

Customer Charge                                  24.50
Consumption Charge 92 CCF @ 0.3011               27.70
Gas Cost Recovery 92 CCF @ 0.6512                59.91
Franchise Fee                                    6.82
Current Charges                                  118.93

Your usage history (CCF)
            130
      101         122
                        85                                                    92
                              50                                        60
                                    22    15    12    12    14    25
      Dec   Jan   Feb   Mar   Apr   May   Jun   Jul   Aug   Sep   Oct   Nov   Dec
""",
    ),
    "Mcf, with dates that have no year": Sample(
        "2023-12-12 2024-01-12",
        "14.2 mcf",
        "132.05",
        "4.1500",
        None,
        """
Sample East Gas        Date Prepared January 16, 2024        Next Meter Reading Feb 12 - Feb 15
Balance from last bill          $98.00
Payment on Dec 30               98.00 CR
Basic Service Charge            $43.30
Gas Usage Charge 14.2 MCF @ $1.70      24.14
Gas Cost 14.2 MCF @ $4.1500            58.93
Sales Tax                              5.68
Total Current Charges                  $132.05

Billing Period and Meter Readings
Date       Read Type     Reading     Difference
Jan 12     Actual        512.9
Dec 12     Actual        498.7       14.2
MCF Used in 31 Days      14.2
For service Dec 12 to Jan 12
Average monthly use: 7.9 MCF      Total annual use: 95.1 MCF
""",
    ),
    "a comparison with last year": Sample(
        "2025-01-03 2025-02-04",
        "171 therms",
        "160.10",
        "0.4400",
        None,
        """
Sample Power           STATEMENT DATE      AMOUNT DUE
                       02/05/2025          $305.20
SUMMARY OF CURRENT CHARGES
Electricity Service    01/03/25 - 02/04/25     900 kWh         $145.10
Natural Gas Service    01/03/25 - 02/04/25     171 therms      $160.10
Current Charges                                                $305.20

                   Last Year     Last Month     This Month
Therms used        190           150            171
Days               31            33             32
\f
NATURAL GAS CHARGES
DESCRIPTION            USAGE UNITS       RATE           CHARGE
Basic Service Chg                                       $9.00
Distribution Chg       171 therms        $0.380000      $64.98
Cost Of Gas            171 therms        $0.440000      $75.24
Subtotal                                                $149.22
Sales Tax                                7.29%          $10.88
Total                                                   $160.10
""",
    ),
    "two meters, and months across": Sample(
        "2024-06-01 2024-07-01",
        "100 therms",
        "95.00",
        "0.35",
        "410 380 290 200 120",
        """
Sample Illinois gas service      Billing period: June 1, 2024 through June 30, 2024
Meter     Previous Read     Current Read     CCF     Therm Factor     Therms
A100      1000              1039             39      1.026            40
B200      7100              7158             58      1.026            60
Total Therms Billed     100

Description               Quantity    Unit      Rate        Amount
Customer Charge                                             $35.00
Delivery Charge           100         Therms    0.25        $25.00
Purchased Gas             100         Therms    0.35        $35.00
New Charges                                                 $95.00

Month       Jan 24   Feb 24   Mar 24   Apr 24   May 24   Jun 24
Days        31       29       31       30       31       30
Therms      410      380      290      200      120      100
""",
    ),
    "only an amount due, and daily averages": Sample(
        "2024-03-05 2024-04-04",
        "61 therms",
        None,
        None,
        None,
        """
Sample Natural Gas
Previous read date     03/05/2024
Current read date      04/04/2024
Next read date         05/03/2024
You used 61 therms this month. Last year you used 75 therms.
Amount Due             $140.12
Average daily therms
Month       Therms
Dec 23      4
Jan 24      5
Feb 24      4
Mar 24      3
Apr 24      2
""",
    ),
    "figures in boxes": Sample(
        "2024-10-15 2024-11-13",
        "47 therms",
        "68.41",
        "0.3120",
        None,
        """
Sample Utilities natural gas statement
Previous Balance      Payments      Balance Forward      Current Charges      Total Due
$41.20                $0.00         $41.20               $68.41               $109.61

Service From      Service To      Days      Prior Read      Present Read      CCF      BTU Factor     Billed Therms
10/15/2024        11/13/2024      29        8,812           8,857             45       1.0440         47

Gas Supply
47 therms @ $0.3120                          $14.66
Gas Delivery
47 therms @ $0.6100                          $28.67
Customer Charge                              $21.00
Taxes                                        $4.08
""",
    ),
    "gas with water and sewer": Sample(
        "2025-02-03 2025-03-04",
        "76 ccf",
        "84.60",
        None,
        None,
        """
City of Sample Utilities          Bill Date 03/07/2025
Service     Read Dates                   Days    Previous    Current    Usage
Water       02/01/2025   03/02/2025      29      410         416        6 CCF
Gas         02/03/2025   03/04/2025      29      2210        2286       76 CCF

Water                      31.50
Sewer                      40.10
Gas                        84.60
Refuse                     18.00
Total Current Charges      174.20
Amount Due                 174.20
""",
    ),
    "a read date and a count of days": Sample(
        "2024-12-16 2025-01-17",
        "203 therms",
        "201.77",
        "0.4875",
        "188 150 96 51 24 19 18 22 48 104 171",
        """
Sample Gas of Ohio                 Invoice Date: Jan 21, 2025
Meter Read Date:    Jan 17, 2025
Days of Service:    32
Therms Used:        203

Cost of Gas ($0.4875 per therm)         98.96
Distribution                            80.81
Monthly Service Charge                  22.00
Total This Month's Charges              201.77
Late Payment Charge                     2.10
Please Pay                              343.87

Read Date       Days     Therms     Amount
01/17/2025      32       203        $201.77
12/16/2024      31       171        $170.00
11/15/2024      30       104        $115.20
10/16/2024      30       48         $64.00
09/16/2024      31       22         $41.00
08/16/2024      30       18         $38.00
07/17/2024      30       19         $39.00
06/17/2024      32       24         $43.00
05/16/2024      30       51         $66.00
04/16/2024      29       96         $107.00
03/18/2024      31       150        $155.00
02/16/2024      30       188        $186.00
""",
    ),
    "dekatherms, with a protection plan": Sample(
        "2024-01-05 2024-02-05",
        "12.6 dth",
        "131.88",
        "6.20000",
        None,
        """
Sample Dominion gas            Account Summary as of February 6, 2024
Previous Balance Due                150.00
Current Charges - Gas Service       131.88
Line Protection Plan                5.99
Current Charges                     137.87
Total Amount Due Upon Receipt       $287.87

Service from 1/5/2024 - 2/5/2024
Current Meter Read       Previous Meter Read              Dial         Volume        Billed
Date        Reading      Date        Reading     Days     Difference   Multiplier    DTH
2/5/2024    4420         1/5/2024    4280        31       140 CCF      0.090000      12.6
Commodity 12.6 DTH x 6.20000        78.12
""",
    ),
    "this year beside last year": Sample(
        "2024-03-11 2024-04-10",
        "64 therms",
        "88.15",
        None,
        None,
        """
Sample Southern Gas         DATE MAILED Apr 12, 2024
Current Charges                 + 88.15
Billing Period            Meter Number     Current Reading  -  Previous Reading  =  Difference  x  BTU Factor  =  Total Therms
03/11/24 - 04/10/24       10442211         3391                3329                 62             1.032          64

Gas Service (Details below)     64 Therms
                  Baseline      Over Baseline
Therms used       50            14
Rate/Therm        $1.10000      $1.60000
Charge            $55.00        + $22.40          = 77.40
Customer Charge   30 Days x $.16438               4.93
Total Gas Charges                                 $82.33
Public Purpose Surcharge 64 Therms x $.09094      5.82
Total Taxes and Fees on Gas Charges               $5.82
Total Current Charges                             $88.15

                        Apr 23     Mar 24     Apr 24
Total Therms used       71         90         64
Daily average Therms    2.4        3.0        2.1
Days in billing cycle   31         29         30
""",
    ),
    "a column for each year": Sample(
        "2024-04-22 2024-05-21",
        "38 therms",
        "55.30",
        "0.3900",
        "150 131 99 70 41 20 15 14 17 40 88 120 160 128 91 66",
        """
Sample Valley Gas       Bill date: May 23, 2024
Reading on May 21, 2024 (estimated)      7731
Reading on Apr 22, 2024 (actual)         7694
Gas used: 37 CCF x 1.027 = 38 therms
Basic charge                             $14.00
Delivery: 38 therms at 62.00 cents       $23.56
Gas cost: 38 therms at 39.00 cents       $14.82
Sales tax                                $2.92
Total gas charges                        $55.30
Budget plan amount due                   $90.00

Gas use history in therms
Month     2023     2024
Jan       150      160
Feb       131      128
Mar       99       91
Apr       70       66
May       41       38
Jun       20
Jul       15
Aug       14
Sep       17
Oct       40
Nov       88
Dec       120
""",
    ),
    "gas and electric in columns": Sample(
        "2023-08-02 2023-08-31",
        "11 therms",
        "29.90",
        None,
        None,
        """
Sample Gas & Electric           Issued 09/05/2023
Billing period   Aug 2, 2023 to Aug 31, 2023
                       Electric       Gas          Total
Usage                  812 kWh        11 therms
Delivery               $60.00         $24.40       $84.40
Supply                 $71.10         $5.50        $76.60
Current charges        $131.10        $29.90       $161.00
Amount due                                         $161.00
""",
    ),
    "periods in the history, and a credit balance": Sample(
        "2024-09-04 2024-10-03",
        "21 ccf",
        "44.12",
        "0.52",
        "60 31 14 12 13",
        """
Sample Point Energy gas         Date mailed Oct 07, 2024
Previous gas amount due              -$60.00
Current gas charges (Details on page 2)      + 44.12
Total amount due                     $15.88 CR
\f
Billing Period            Current Reading   -   Previous Reading   =   Usage
09/04/24 - 10/03/24       955                   934                    21 CCF
Customer charge                                  $22.00
Base amount            21 CCF x $0.40000         8.40
Gas cost adjustment    21 CCF x $0.52000         10.92
City sales tax                                   2.80
Total current charges                            $44.12

From          To            CCF
04/04/24      05/03/24      60
05/03/24      06/04/24      31
06/04/24      07/03/24      14
07/03/24      08/05/24      12
08/05/24      09/04/24      13
""",
    ),
    "figures in sentences": Sample(
        "2023-07-20 2023-08-18",
        "24 therms",
        "43.59",
        "0.3100",
        None,
        """
Sample Colonial Gas      Aug 21, 2023
THIS BILL ITEMIZED                                     SUMMARY
In 29 days you used 24 therms:                         Total Current Charges      $43.59
                                                       Amount Due Last Bill       15.26
Aug 18 2023 reading ACTUAL        1502                 Your Payments              -15.26
Jul 20 2023 reading ACTUAL        1479                 Please Pay                 $43.59
CCF Used for METER# 00123         23
Thermal Factor                    x1.0289
Total therms used                 24
Minimum charge $.4000 per day for 29 days     11.60
First 24.0 therms @ $1.0229                   24.55
Gas Supply Charge @ $.3100 /therm             7.44
A typical home using 100 therms a month will pay $3.10 more from Nov 1, 2023 to Jan 31, 2024.
""",
    ),
    "readings that carry a unit": Sample(
        "2023-05-11 2023-06-12",
        "1251 therms",
        "1208.10",
        None,
        None,
        """
Sample Hills Energy gas      Bill date 6/14/23
Reading 6/12/23          13,957
Reading 5/11/23          12,661
32 days                  1,296 Hundred Cubic Feet (CCF)
Gas Pressure Factor      x 0.93730
BTU Factor               x 1.0296
Total Billable Therms    1,251
Delivery and distribution     $206.36
Energy supply                 $876.45
Taxes and fees                $125.29
Total charges this month      $1,208.10
""",
    ),
    "two services, each with its own bill": Sample(
        "2024-01-02 2024-02-01",
        None,
        None,
        None,
        None,
        """
Sample Gas      Statement date 02/03/2024
Service at 1 Sample St        Billing period 01/02/2024 - 02/01/2024
Therms used                   120
Gas supply 120 therms x $0.40        48.00
Delivery 120 therms x $0.30          36.00
Current charges                      84.00
Service at 2 Sample St        Billing period 01/02/2024 - 02/01/2024
Therms used                   300
Gas supply 300 therms x $0.40        120.00
Delivery 300 therms x $0.30          90.00
Current charges                      210.00
""",
    ),
    "a demand charge": Sample(
        "2023-02-07 2023-03-08",
        "4718.902 therms",
        "1519.47",
        None,
        None,
        """
Sample Service Electric & Gas       Bill date: March 10, 2023
For the period: February 07, 2023 to March 08, 2023
Details of your gas charges
Actual reading Mar 8, 2023         90412
Actual reading Feb 7, 2023         85900
Difference                         4,512
Converted to CCF                   4,566.144
Total gas you used                 4,718.902 therms
Service charge                                                $175.92
Distribution: first 1000.000 therms x $0.021930               $21.93
next 3718.902 therms x $0.036815                              $136.91
Demand 173.781 therms x $4.610573                             $801.23
Balancing 1549.770 therms x $0.100692                         $156.05
Societal benefits 4718.902 therms x $0.048196                 $227.43
Total gas charges                                             $1,519.47
Balance remaining from last bill      $900.00
Total amount due                      $2,419.47
""",
    ),
    "a budget plan called current charges": Sample(
        "2024-01-10 2024-02-09",
        "180 therms",
        "171.00",
        "0.50",
        None,
        """
Sample Gas        Bill date 02/12/2024
Service period 01/10/2024 - 02/09/2024
Usage: 180 therms           Same month last year: 201 therms
Customer charge                     $18.00
Delivery 180 therms @ $0.35         $63.00
Cost of gas 180 therms @ $0.50      $90.00
Actual gas charges                  $171.00

Budget amount                       $95.00
Current charges                     $95.00
Deferred balance                    $212.00
""",
    ),
    "a utility's and a supplier's charges": Sample(
        "2024-11-01 2024-12-03",
        "110 ccf",
        None,
        "0.6000",
        None,
        """
Sample Gas of Pennsylvania       Statement date 12/04/2024
Billing period: 11/01/2024 to 12/03/2024       Gas used: 110 CCF
Customer charge                       $17.00
Distribution 110 CCF x $0.6000        $66.00
Current utility charges               $83.00

Supplier: Sample Marketer
Gas supply 110 CCF x $0.6000          $66.00
Current supplier charges              $66.00

Amount due                            $149.00
""",
    ),
    "a late fee among the current charges": Sample(
        "2024-02-14 2024-03-14",
        "90 therms",
        "96.00",
        "0.45",
        None,
        """
Sample Gas      Bill Date: March 15, 2024
Service Dates      02/14/24 - 03/14/24
Therms Billed      90
Basic Service Charge                    15.00
Delivery      90 @ 0.45                 40.50
Gas Cost      90 @ 0.45                 40.50
Total Gas Charges                       96.00
Late Payment Charge                     4.10
Total Current Charges                   100.10
""",
    ),
    "no usage, and last year's beside it": Sample(
        "2024-07-08 2024-08-07",
        None,
        "21.40",
        None,
        None,
        """
Sample Gas      Bill Date: Aug 9, 2024
Billing Period: Jul 8, 2024 - Aug 7, 2024
Period           Days     Therms Used     Avg Temp
Aug 2023         31       14              75
Jul 2024         30       9               77
Aug 2024         30       0               76

Customer Charge           20.00
Sales Tax                 1.40
Current Charges           21.40
""",
    ),
    "last month's figures first": Sample(
        "2024-03-01 2024-04-01",
        "70 therms",
        "80.00",
        None,
        None,
        """
Sample Gas      Invoice date 04/03/2024
                       Last Month        This Month
Billing period         02/01/24 - 02/29/24    03/01/24 - 03/31/24
Gas usage              110 therms        70 therms
Current charges        $120.00           $80.00
Amount due             $200.00
""",
    ),
    "a meter table with a usage column": Sample(
        "2022-06-23 2022-07-25",
        "13 therms",
        "53.80",
        "0.95",
        None,
        """
Sample Illinois        Statement Issued    07/27/2022
Current Charge Summary for Statement 07/27/2022
Total Gas Charge          $53.80
Prior Balance             $53.73
Total Amount Due          $107.53

Gas Meter Read for 06/23/2022 - 07/25/2022 (32 days)
READ TYPE       METER NUMBER    CURRENT READ     PREVIOUS READ    DIFFERENCE    MULTIPLIER    THERM FACTOR    USAGE
Total Therms    0412345         1212.0000 Actual   1200.0000 Actual   12.0000   1.0000        1.0560          13.0000

CHARGE DESCRIPTION          USAGE     UNIT       RATE            CHARGE
Customer Charge                                                  $35.00
Delivery Charge             13.00     Therms     @ $0.40000      $5.20
Purchased Gas Charge        13.00     Therms     @ $0.95000      $12.35
State Gas Revenue Tax                                            $1.25
Total Gas Charges                                                $53.80
""",
    ),
    "the unit in a column of its own": Sample(
        "2023-11-30 2023-12-29",
        "112.277 therms",
        "132.19",
        None,
        None,
        """
Sample Indiana gas         DATE MAILED Jan 04, 2024
Billing Period         Current Reading      Previous Reading      Total Usage
11/30/23 - 12/29/23    642                  534                   108 CCF
108 x 1.03960 (Therm Conversion) = Therms Used of 112.277 THM
Distribution and Service Charges       $96.03
Gas Cost Charge                        $27.51
State Sales Tax 7.00%                  $8.65
Total Current Gas Charges              $132.19
""",
    ),
    "newest first, with dollars": Sample(
        "2025-01-14 2025-02-12",
        "161 ccf",
        "188.20",
        "0.48",
        "60 118 172",
        """
Sample Michigan gas      Bill date Feb 13, 2025
Service: January 14 - February 12, 2025         Days billed: 29
Gas usage this period      161 CCF
Gas cost recovery    161 CCF @ 0.48      77.28
Distribution         161 CCF @ 0.55      88.55
Customer charge                          14.50
Sales tax                                7.87
Total natural gas                        $188.20

Billing Month     Usage (CCF)     Charges
02/2025           161             $188.20
01/2025           172             $199.00
12/2024           118             $140.10
11/2024           60              $80.00
""",
    ),
    "a chart with an axis and no labels": Sample(
        "2024-05-06 2024-06-05",
        "18 therms",
        "36.70",
        "0.41",
        None,
        """
Sample Northwest Natural gas      Date of bill 06/06/2024
From: 05/06/2024      To: 06/05/2024
Therms
100
75
50
25
0     Jan   Feb   Mar   Apr   May   Jun

Usage this month     18 therms
Gas cost  18 therms at $0.41       $7.38
Delivery  18 therms at $0.74       $13.32
Monthly service charge             $16.00
New charges                        $36.70
""",
    ),
    "electric first, with shared totals": Sample(
        "2024-01-18 2024-02-16",
        "140 therms",
        "139.00",
        "0.45",
        None,
        """
Sample Energies      Bill Date 02/19/2024
Electric Service
Actual Reading on 02/15/2024        48210
Actual Reading on 01/17/2024        47510
Total Electric Use                  700 kWh
Energy 700 kWh at $0.16             $112.00
Electric Service Total              $127.00

Gas Service
Actual Reading on 02/16/2024        3335
Actual Reading on 01/18/2024        3200
Total Gas Use                       135 CCF
135 CCF x 1.037 BTU = 140 Therms
Customer Charge 29 Days at $0.33        $9.57
Distribution 140 Therms at $0.4745      $66.43
Base Gas Cost 140 Therms at $0.45       $63.00
Gas Service Total                       $139.00
Total Current Charges                   $266.00
""",
    ),
    "a corrected bill": Sample(
        "2024-02-01 2024-03-02",
        "95 therms",
        "101.00",
        None,
        None,
        """
Sample Gas       Bill date 03/20/2024      Corrected bill
Canceled charges 02/01/2024 - 03/02/2024     150 therms (estimated)     -$150.00
Billing period 02/01/2024 - 03/02/2024
Therms used          95
Customer charge      $15.50
Gas and delivery 95 therms x $0.90      $85.50
Current charges      $101.00
Amount due           -$49.00
""",
    ),
    "a row that converts the volume": Sample(
        "2025-12-19 2026-01-19",
        "186.66 therms",
        "142.48",
        None,
        None,
        """
Sample Gas      Issue Date 01/20/26
New Charges - Utility                          $142.48
Current Reading    Previous Reading    Difference    BTU Factor    Therms
7412 (Actual)      7232 (Actual)       180 CCF       x 1.037       186.66
Delivery Charges 12/19/25 - 01/19/26           $61.00
Distribution Charge 186.66 Therms @ $0.2100    39.20
""",
    ),
    "a subtotal before taxes, and a rider for the gas": Sample(
        "2025-12-05 2026-01-06",
        "74 ccf",
        "124.12",
        "0.5874",
        None,
        """
Sample Energy      Billing Date: 1/7/26
Service from 12/5/25 to 1/6/26
Actual Usage in CCF: 74
Previous Balance               96.40
Payment(s)                     0.00
Current Gas Charges Total      112.40
Customer Charge                23.65
Consump Chrg 74 @ 0.61189      45.28
Rider GCR 74 @ 0.5874          43.47
Tax/Fee Charge Total           11.72
Rider FF @ 0.06                9.10
City Sales Tax                 2.62
Current Charges                124.12
TOTAL AMOUNT DUE               220.52
""",
    ),
    "a supplier's charges, after a balance paid in full": Sample(
        "2025-12-10 2026-01-12",
        "130 ccf",
        "165.10",
        "0.699",
        "57 30 18 16 14 20 39 78 114",
        """
Sample Gas of Ohio      Statement Date: 01/13/2026
Previous Amount Due on 12/29/2025              $120.55
Payments Received by 12/27/2025                -$120.55
Charges for Gas Service This Period            +$165.10
Current Charges Due by 01/28/2026              $165.10
Actual Reading on 1/12/26      6630
Actual Reading on 12/10/25     6500
Gas Used (Ccf)                 130
\f
Fixed Monthly Delivery Charge                  $39.31
Usage Based Charges                            $28.36
Sample Gas Total                               $67.67
Supply - Sample Energy
Gas Supply Cost 130 Ccf at $0.69900 per Ccf    $90.87
Sales Tax                                      $6.56
Total Supplier Charges                         $97.43
Total Charges for Service This Period          $165.10
Usage History
Month     Ccf
Apr 25    57
May 25    30
Jun 25    18
Jul 25    16
Aug 25    14
Sep 25    20
Oct 25    39
Nov 25    78
Dec 25    114
Jan 26    130
""",
    ),
    "readings in rows, and a standard offer": Sample(
        "2025-12-15 2026-01-15",
        "16.4 mcf",
        "146.68",
        "4.379",
        None,
        """
Sample Gas Ohio      Date Prepared January 16, 2026
Basic Service Charge                    $60.18
Gas Usage Charge 16.4 MCF @ $.8950      14.68
Standard Choice Offer (SCO) - Sample Energy
Gas Cost 16.4 MCF @ $4.379              71.82
Total Current Charges                   $146.68
Billing Period And Meter Readings
Date             Read Type     Reading     Difference
Jan 15, 2026     Actual        816.4       16.4
Dec 15, 2025     Actual        800.0
MCF Used in 31 Days                        16.4
""",
    ),
}


def words_of(text):
    """A sample's words as if read from a PDF in a typeface of even width."""
    return [
        Word(word[0].lower(), Box(at, x + 5 * word.start(), y - 7, x + 5 * word.end(), y + 2), y)
        for at, page in enumerate(text.split("\f"))
        for x, y, cell in cells_of(page.replace("..", "  "))
        for word in re.finditer(r"\S+", cell)
    ]


def figures_of(bill):
    """What was proposed, in the form of a sample's own figures."""
    return (
        bill.period and f"{bill.period.start} {bill.period.end}",
        bill.used and f"{bill.used.value.normalize():f} {bill.unit}",
        bill.charges and str(bill.charges.value),
        bill.gas_price and bill.gas_price.value,
        " ".join(str(month.used.value) for month in bill.history) or None,
    )


def truth_of(sample):
    return (*sample[:3], sample.price and Decimal(sample.price), sample.history)
