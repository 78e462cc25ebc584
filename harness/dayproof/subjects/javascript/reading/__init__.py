"""What a JavaScript or TypeScript file says, found without running it."""
