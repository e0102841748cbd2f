       01  ACCOUNT.
           05  ACCT-ID      PIC 9(11).
           05  HOLDER       PIC X(20).
           05  STATUS-CODE  PIC X.
           05  BALANCE      PIC S9(10)V99 COMP-3.
           05  CREDIT-LIMIT PIC S9(10)V99.
           05  OPENED       PIC 9(8).
           05  ADDRESS-OF.
               10  STREET   PIC X(24).
               10  ZIP      PIC 9(5).
           05  PAYMENTS     PIC S9(7)V99 COMP-3 OCCURS 4.
           05  FILLER       PIC X(12).
