# Every committed config and result, and each kind of fresh result, fits its schema. A wrong one does not.
source "$(dirname "$0")/common.sh"

fits() {
  /usr/bin/python3 - "$source_dir/io/schemas/$1.schema.json" "${@:2}" <<'PYTHON'
import json, sys, jsonschema
schema, *documents = (json.load(open(path, encoding="utf-8")) for path in sys.argv[1:])
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema)
errors = [f"{path}: {error.message[:200]}" for path, document in zip(sys.argv[2:], documents)
          for error in validator.iter_errors(document)]
sys.exit("\n".join(errors) or 0)
PYTHON
}

cat >formulas.json <<'JSON'
{"normalize": true, "schemes": [{"type": "single-threshold", "weight": 1, "density": {"cdf": "u^2"}},
  {"type": "ranked-thresholds", "weight": 1, "ranks": [{"share": 1, "density": "1+u"},
    {"share": 1, "density": [{"from": 0, "to": 1, "formula": "2-u"}]}]}]}
JSON
"$build_dir/cutdensity" show formulas.json >shown
fits config formulas.json "$source_dir/tests/released/config.json"
fits result "$source_dir/tests/released/result.json"
sed 's/"ranks"/"stages"/' formulas.json >wrong.json
if fits config wrong.json; then exit 1; fi

fits config "$source_dir"/configs/*.json "$source_dir"/configs/records/*.json "$source_dir"/tests/cases/*.json
"$build_dir/cutdensity" verify 1.2965 --method grid --grid-bits 12 --json >grid.json
"$build_dir/cutdensity" verify "$source_dir/tests/cases/four-terminals.json" --claim 1 --json >refuted.json || [ $? = 1 ]
"$build_dir/cutdensity" verify 1.2965 missing --json >several.json || [ $? = 2 ]
fits result "$source_dir"/results/*.json "$source_dir"/results/records/*.json grid.json refuted.json several.json

sed 's/"weight"/"wieght"/' "$source_dir/configs/1.2965.json" >wrong.json
if fits config wrong.json; then exit 1; fi
sed 's/"certified"/"true"/' grid.json >wrong.json
if fits result wrong.json; then exit 1; fi
