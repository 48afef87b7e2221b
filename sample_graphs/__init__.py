"""Small public graphs in ordinary formats. CREDITS.md names their authors and licences."""
