extends: d1q3-isothermal
right: outlet.yaml
