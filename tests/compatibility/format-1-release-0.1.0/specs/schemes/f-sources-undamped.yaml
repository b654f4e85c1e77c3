description: The condition O-BC-F with its two sources alternating for ever, as the last column of Table 1 was run

extends: f-sources.yaml
let: {damping: 1}
