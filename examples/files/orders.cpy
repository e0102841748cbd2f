      * An order, as a host sends it each night.
       01  ORDER-REC.
           05  ORDER-NO     PIC 9(6).
           05  CUSTOMER     PIC X(10).
           05  ZIP          PIC 9(5).
           05  PLACED       PIC 9(8).
           05  QUANTITY     PIC 9(3).
           05  AMOUNT       PIC S9(5)V99 COMP-3.
