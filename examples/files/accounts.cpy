      * An account, as a mainframe writes it.
       01  ACCOUNT.
           05  ACCT-ID      PIC 9(4).
           05  HOLDER       PIC X(8).
           05  BALANCE      PIC S9(5)V99 COMP-3.
