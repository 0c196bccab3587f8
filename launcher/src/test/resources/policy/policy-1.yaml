format_version: 1
require_masked: true
min_sites: 3
min_rows: 20
min_cell: 3
max_terms_per_row: 0.33
columns: [age, sex, ward, dose, lab, died, weight]
