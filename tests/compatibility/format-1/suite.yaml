format: 1
title: Files of format 1
statements: [Prop. 1]
