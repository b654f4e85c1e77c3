import sys

from lbmverify.cli import main

sys.exit(main())
