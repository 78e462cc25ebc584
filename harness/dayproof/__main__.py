from dayproof.cli import main

main()
