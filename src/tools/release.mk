install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/fractlua"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/fractlua"
