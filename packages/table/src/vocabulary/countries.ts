/** What shows that an account is kept where banks write dates in one order. Canada has both, and so has no marks. */
export interface CountryMarks {
  /** How the headers of some banks begin. */
  headers: readonly string[];
  /** Names of columns that several of the country's banks have. */
  columns: RegExp;
  /** Ways to pay that only the country's own accounts have. A shop's address would prove nothing: cards travel. */
  payments: RegExp;
  /** What its banks print above the rows. */
  letterhead: RegExp;
  /** Whole cells that are the account's number. */
  accounts?: RegExp;
}

export const DAY_FIRST: CountryMarks = {
  headers: [
    /* ANZ in New Zealand */ "Type, Details, Particulars, Code, Reference",
    /* Axis */ "Tran Date, CHQNO, Particulars, DR, CR",
    /* ICICI */ "S No, Value Date, Transaction Date, Cheque Number, Transaction Remarks",
    /* State Bank of India */ "Txn Date, Value Date, Description, Ref No/Cheque No",
    /* Westpac */ "Bank Account, Date, Narrative, Debit Amount, Credit Amount",
  ],
  columns:
    /^(sort code|bsb( number)?|other party|upi ref.*|.*\bchq\b.*|value (dat|dt)|(withdrawal|deposit) amt\.?|.*\(in rs\.?\))$/i,
  payments:
    /\b(UPI[-/]|NEFT|IMPS[-/]|BACS|FASTER PAYMENTS?|BPAY|OSKO|DuitNow|Bancontact|Bizum|(PayNow|PIX|SPEI) (to |from |transf|envia|re[cb]).*)\b/i,
  letterhead: /\b(IFSC|BSB|[Ss]ort [Cc]ode)\b/,
  // An IBAN, New Zealand's, and a British sort code with its number.
  accounts: /^[A-Z]{2}\d\d ?[A-Z\d]{4}[\d ]{7,}$|^\d\d-\d{4}-\d{7}-\d{2,3}$|^\d\d-\d\d-\d\d \d{8}$/,
};

export const MONTH_FIRST: CountryMarks = {
  headers: [
    /* Capital One 360 */ "Account Number, Transaction Description, Transaction Date, Transaction Type",
    /* Its older export */ "Account Number, Transaction Date, Transaction Amount, Transaction Type",
    /* Chase */ "Details, Posting Date, Description, Amount, Type",
    /* Citi */ "Status, Date, Description, Debit, Credit",
    /* Mercury */ "Date (UTC), Description, Amount, Status",
    /* Robinhood */ "Activity Date, Process Date, Settle Date, Instrument",
    /* Schwab Bank */ "Date, Status, Type, CheckNumber, Description",
    /* U.S. Bank */ "Date, Transaction, Name, Memo, Amount",
  ],
  columns: /^check or slip #$/i,
  payments:
    /\b(Zelle (payment|transfer|to|from)|(PPD|CCD|WEB) ID:|INDN:|ACH_(CREDIT|DEBIT)|ACH (PMT|DEPOSIT)|(PURCHASE|PAYMENT) AUTHORIZED ON)(?![a-z])/i,
  letterhead: /\b(member FDIC|NCUA)\b/i,
};

export const DAY_FIRST_MONEY =
  /[€£₹]|R\$|\d,\d\d\D{0,4}$|\bRs\.? ?[\d)]|\b(EUR|GBP|CHF|INR|PKR|LKR|BDT|MXN|NGN|KES|AUD|NZD|SGD|MYR|IDR|BRL|DKK|NOK|PLN|CZK|RON|AED)\b/;
export const DOLLARS = /(?<!R)\$|\b(USD|CAD)\b/;
