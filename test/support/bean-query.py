"""Loads a ledger and runs a query on it, as bean-query does, for each line of its input."""

import json
import sys

from beancount import loader
from beancount.parser import printer
from beancount.query import query_compile, query_env, query_execute, query_parser

parser = query_parser.Parser()
contexts = query_env.TargetsEnvironment(), query_env.FilterPostingsEnvironment(), query_env.FilterEntriesEnvironment()

for line in sys.stdin:
    file, query = json.loads(line)
    entries, errors, options = loader.load_file(file)
    _, rows = query_execute.execute_query(query_compile.compile(parser.parse(query), *contexts), entries, options)
    print(json.dumps({"errors": list(map(printer.format_error, errors)), "rows": rows}, default=str), flush=True)
