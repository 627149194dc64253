"""Sample bills in the manner of several utilities. None is a real customer's.

A page is typed as it looks: two spaces or more part its cells, and each cell is drawn by itself.
"""

import io
import random
import re
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas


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
}
