const ENTRIES = [
[
"Wilson (KLS 9.1)",
"wilson.html",
""
],
[
"Racah (KLS 9.2)",
"racah.html",
""
],
[
"Continuous dual Hahn (KLS 9.3)",
"continuous-dual-hahn.html",
""
],
[
"Continuous Hahn (KLS 9.4)",
"continuous-hahn.html",
""
],
[
"Hahn (KLS 9.5)",
"hahn.html",
""
],
[
"Dual Hahn (KLS 9.6)",
"dual-hahn.html",
""
],
[
"Meixner-Pollaczek (KLS 9.7)",
"meixner-pollaczek.html",
""
],
[
"Jacobi (KLS 9.8)",
"jacobi.html",
""
],
[
"Gegenbauer (KLS 9.8.1)",
"gegenbauer.html",
"ultraspherical"
],
[
"Chebyshev, first kind (KLS 9.8.2)",
"chebyshev-t.html",
"Chebyshev Chebyshev1 Tchebichef"
],
[
"Chebyshev, second kind (KLS 9.8.2)",
"chebyshev-u.html",
"Chebyshev2"
],
[
"Legendre (KLS 9.8.3)",
"legendre.html",
"spherical"
],
[
"Pseudo Jacobi (KLS 9.9)",
"pseudo-jacobi.html",
"Romanovski Routh-Romanovski"
],
[
"Meixner (KLS 9.10)",
"meixner.html",
""
],
[
"Krawtchouk (KLS 9.11)",
"krawtchouk.html",
"Kravchuk Krawtchuk Kravchouk"
],
[
"Laguerre (KLS 9.12)",
"laguerre.html",
"generalized Laguerre associated Laguerre Sonine"
],
[
"Bessel (KLS 9.13)",
"bessel.html",
""
],
[
"Charlier (KLS 9.14)",
"charlier.html",
"Poisson-Charlier"
],
[
"Hermite (KLS 9.15)",
"hermite.html",
""
],
[
"Pollaczek",
"pollaczek.html",
""
],
[
"General Pollaczek",
"general-pollaczek.html",
"Szego-Pollaczek"
],
[
"Askey-Wilson (KLS 14.1)",
"askey-wilson.html",
""
],
[
"q-Racah (KLS 14.2)",
"q-racah.html",
""
],
[
"Continuous dual q-Hahn (KLS 14.3)",
"continuous-dual-q-hahn.html",
""
],
[
"Continuous q-Hahn (KLS 14.4)",
"continuous-q-hahn.html",
""
],
[
"Big q-Jacobi (KLS 14.5)",
"big-q-jacobi.html",
""
],
[
"Big q-Legendre (KLS 14.5.1)",
"big-q-legendre.html",
""
],
[
"q-Hahn (KLS 14.6)",
"q-hahn.html",
""
],
[
"Dual q-Hahn (KLS 14.7)",
"dual-q-hahn.html",
""
],
[
"Al-Salam-Chihara (KLS 14.8)",
"al-salam-chihara.html",
""
],
[
"q-Meixner-Pollaczek (KLS 14.9)",
"q-meixner-pollaczek.html",
""
],
[
"Continuous q-Jacobi (KLS 14.10)",
"continuous-q-jacobi.html",
""
],
[
"Continuous q-ultraspherical (KLS 14.10.1)",
"continuous-q-ultraspherical.html",
"Rogers q-ultraspherical Rogers-Askey-Ismail"
],
[
"Continuous q-Legendre (KLS 14.10.2)",
"continuous-q-legendre.html",
""
],
[
"Big q-Laguerre (KLS 14.11)",
"big-q-laguerre.html",
""
],
[
"Little q-Jacobi (KLS 14.12)",
"little-q-jacobi.html",
""
],
[
"Little q-Legendre (KLS 14.12.1)",
"little-q-legendre.html",
""
],
[
"q-Meixner (KLS 14.13)",
"q-meixner.html",
""
],
[
"Quantum q-Krawtchouk (KLS 14.14)",
"quantum-q-krawtchouk.html",
""
],
[
"q-Krawtchouk (KLS 14.15)",
"q-krawtchouk.html",
""
],
[
"Affine q-Krawtchouk (KLS 14.16)",
"affine-q-krawtchouk.html",
""
],
[
"Dual q-Krawtchouk (KLS 14.17)",
"dual-q-krawtchouk.html",
""
],
[
"Continuous big q-Hermite (KLS 14.18)",
"continuous-big-q-hermite.html",
""
],
[
"Continuous q-Laguerre (KLS 14.19)",
"continuous-q-laguerre.html",
""
],
[
"Little q-Laguerre (KLS 14.20)",
"little-q-laguerre.html",
"Wall"
],
[
"q-Laguerre (KLS 14.21)",
"q-laguerre.html",
""
],
[
"q-Bessel (KLS 14.22)",
"q-bessel.html",
"alternative q-Charlier"
],
[
"q-Charlier (KLS 14.23)",
"q-charlier.html",
""
],
[
"Al-Salam-Carlitz I (KLS 14.24)",
"al-salam-carlitz-i.html",
"Al-Salam-Carlitz Al-Salam-Carlitz 1"
],
[
"Al-Salam-Carlitz II (KLS 14.25)",
"al-salam-carlitz-ii.html",
"Al-Salam-Carlitz 2"
],
[
"Continuous q-Hermite (KLS 14.26)",
"continuous-q-hermite.html",
""
],
[
"Stieltjes-Wigert (KLS 14.27)",
"stieltjes-wigert.html",
""
],
[
"Discrete q-Hermite I (KLS 14.28)",
"discrete-q-hermite-i.html",
"q-Hermite discrete q-Hermite discrete q-Hermite 1"
],
[
"Discrete q-Hermite II (KLS 14.29)",
"discrete-q-hermite-ii.html",
"discrete q-Hermite 2"
],
[
"Wilson (KLS 9.1.12)",
"wilson.html#kls-9-1-12",
"generating"
],
[
"Wilson (KLS 9.1.13)",
"wilson.html#kls-9-1-13",
"generating"
],
[
"Wilson (KLS 9.1.14)",
"wilson.html#kls-9-1-14",
"generating"
],
[
"Wilson (KLS 9.1.15)",
"wilson.html#kls-9-1-15",
"generating"
],
[
"Racah (KLS 9.2.11)",
"racah.html#kls-9-2-11",
"generating"
],
[
"Racah (KLS 9.2.12)",
"racah.html#kls-9-2-12",
"generating"
],
[
"Racah (KLS 9.2.13)",
"racah.html#kls-9-2-13",
"generating"
],
[
"Racah (KLS 9.2.14)",
"racah.html#kls-9-2-14",
"generating"
],
[
"Continuous dual Hahn (KLS 9.3.12)",
"continuous-dual-hahn.html#kls-9-3-12",
"generating"
],
[
"Continuous dual Hahn (KLS 9.3.13)",
"continuous-dual-hahn.html#kls-9-3-13",
"generating"
],
[
"Continuous dual Hahn (KLS 9.3.14)",
"continuous-dual-hahn.html#kls-9-3-14",
"generating"
],
[
"Continuous dual Hahn (KLS 9.3.15)",
"continuous-dual-hahn.html#kls-9-3-15",
"generating"
],
[
"Continuous dual Hahn (KLS 9.3.16)",
"continuous-dual-hahn.html#kls-9-3-16",
"generating"
],
[
"Continuous Hahn (KLS 9.4.11)",
"continuous-hahn.html#kls-9-4-11",
"generating"
],
[
"Continuous Hahn (KLS 9.4.12)",
"continuous-hahn.html#kls-9-4-12",
"generating"
],
[
"Continuous Hahn (KLS 9.4.13)",
"continuous-hahn.html#kls-9-4-13",
"generating"
],
[
"Hahn (KLS 9.5.11)",
"hahn.html#kls-9-5-11",
"generating"
],
[
"Hahn (KLS 9.5.12)",
"hahn.html#kls-9-5-12",
"generating"
],
[
"Hahn (KLS 9.5.13)",
"hahn.html#kls-9-5-13",
"generating"
],
[
"Dual Hahn (KLS 9.6.11)",
"dual-hahn.html#kls-9-6-11",
"generating"
],
[
"Dual Hahn (KLS 9.6.12)",
"dual-hahn.html#kls-9-6-12",
"generating"
],
[
"Dual Hahn (KLS 9.6.13)",
"dual-hahn.html#kls-9-6-13",
"generating"
],
[
"Dual Hahn (KLS 9.6.14)",
"dual-hahn.html#kls-9-6-14",
"generating"
],
[
"Meixner-Pollaczek (KLS 9.7.11)",
"meixner-pollaczek.html#kls-9-7-11",
"generating"
],
[
"Meixner-Pollaczek (KLS 9.7.12)",
"meixner-pollaczek.html#kls-9-7-12",
"generating"
],
[
"Meixner-Pollaczek (KLS 9.7.13)",
"meixner-pollaczek.html#kls-9-7-13",
"generating"
],
[
"Jacobi (KLS 9.8.11)",
"jacobi.html#kls-9-8-11",
"generating"
],
[
"Jacobi (KLS 9.8.12)",
"jacobi.html#kls-9-8-12",
"generating"
],
[
"Jacobi (KLS 9.8.13)",
"jacobi.html#kls-9-8-13",
"generating"
],
[
"Jacobi (KLS 9.8.14)",
"jacobi.html#kls-9-8-14",
"generating"
],
[
"Jacobi (KLS 9.8.15)",
"jacobi.html#kls-9-8-15",
"generating"
],
[
"Gegenbauer (KLS 9.8.28)",
"gegenbauer.html#kls-9-8-28",
"generating"
],
[
"Gegenbauer (KLS 9.8.29)",
"gegenbauer.html#kls-9-8-29",
"generating"
],
[
"Gegenbauer (KLS 9.8.30)",
"gegenbauer.html#kls-9-8-30",
"generating"
],
[
"Gegenbauer (KLS 9.8.31)",
"gegenbauer.html#kls-9-8-31",
"generating"
],
[
"Gegenbauer (KLS 9.8.32)",
"gegenbauer.html#kls-9-8-32",
"generating"
],
[
"Gegenbauer (KLS 9.8.33)",
"gegenbauer.html#kls-9-8-33",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.50)",
"chebyshev-t.html#kls-9-8-50",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.51)",
"chebyshev-t.html#kls-9-8-51",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.52)",
"chebyshev-t.html#kls-9-8-52",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.53)",
"chebyshev-t.html#kls-9-8-53",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.54)",
"chebyshev-t.html#kls-9-8-54",
"generating"
],
[
"Chebyshev, first kind (KLS 9.8.55)",
"chebyshev-t.html#kls-9-8-55",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.56)",
"chebyshev-u.html#kls-9-8-56",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.57)",
"chebyshev-u.html#kls-9-8-57",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.58)",
"chebyshev-u.html#kls-9-8-58",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.59)",
"chebyshev-u.html#kls-9-8-59",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.60)",
"chebyshev-u.html#kls-9-8-60",
"generating"
],
[
"Chebyshev, second kind (KLS 9.8.61)",
"chebyshev-u.html#kls-9-8-61",
"generating"
],
[
"Legendre (KLS 9.8.68)",
"legendre.html#kls-9-8-68",
"generating"
],
[
"Legendre (KLS 9.8.69)",
"legendre.html#kls-9-8-69",
"generating"
],
[
"Legendre (KLS 9.8.70)",
"legendre.html#kls-9-8-70",
"generating"
],
[
"Legendre (KLS 9.8.71)",
"legendre.html#kls-9-8-71",
"generating"
],
[
"Legendre (KLS 9.8.72)",
"legendre.html#kls-9-8-72",
"generating"
],
[
"Pseudo Jacobi (KLS 9.9.10)",
"pseudo-jacobi.html#kls-9-9-10",
"generating"
],
[
"Meixner (KLS 9.10.11)",
"meixner.html#kls-9-10-11",
"generating"
],
[
"Meixner (KLS 9.10.12)",
"meixner.html#kls-9-10-12",
"generating"
],
[
"Meixner (KLS 9.10.13)",
"meixner.html#kls-9-10-13",
"generating"
],
[
"Krawtchouk (KLS 9.11.11)",
"krawtchouk.html#kls-9-11-11",
"generating"
],
[
"Krawtchouk (KLS 9.11.12)",
"krawtchouk.html#kls-9-11-12",
"generating"
],
[
"Krawtchouk (KLS 9.11.13)",
"krawtchouk.html#kls-9-11-13",
"generating"
],
[
"Laguerre (KLS 9.12.10)",
"laguerre.html#kls-9-12-10",
"generating"
],
[
"Laguerre (KLS 9.12.11)",
"laguerre.html#kls-9-12-11",
"generating"
],
[
"Laguerre (KLS 9.12.12)",
"laguerre.html#kls-9-12-12",
"generating"
],
[
"Bessel (KLS 9.13.10)",
"bessel.html#kls-9-13-10",
"generating"
],
[
"Charlier (KLS 9.14.11)",
"charlier.html#kls-9-14-11",
"generating"
],
[
"Hermite (KLS 9.15.10)",
"hermite.html#kls-9-15-10",
"generating"
],
[
"Hermite (KLS 9.15.11a)",
"hermite.html#kls-9-15-11a",
"generating"
],
[
"Hermite (KLS 9.15.11b)",
"hermite.html#kls-9-15-11b",
"generating"
],
[
"Hermite (KLS 9.15.12a)",
"hermite.html#kls-9-15-12a",
"generating"
],
[
"Hermite (KLS 9.15.12b)",
"hermite.html#kls-9-15-12b",
"generating"
],
[
"Hermite (KLS 9.15.13a)",
"hermite.html#kls-9-15-13a",
"generating"
],
[
"Hermite (KLS 9.15.13b)",
"hermite.html#kls-9-15-13b",
"generating"
],
[
"Hermite (KLS 9.15.14)",
"hermite.html#kls-9-15-14",
"generating"
],
[
"Askey-Wilson (KLS 14.1.13)",
"askey-wilson.html#kls-14-1-13",
"generating"
],
[
"Askey-Wilson (KLS 14.1.14)",
"askey-wilson.html#kls-14-1-14",
"generating"
],
[
"Askey-Wilson (KLS 14.1.15)",
"askey-wilson.html#kls-14-1-15",
"generating"
],
[
"q-Racah (KLS 14.2.12)",
"q-racah.html#kls-14-2-12",
"generating"
],
[
"q-Racah (KLS 14.2.13)",
"q-racah.html#kls-14-2-13",
"generating"
],
[
"q-Racah (KLS 14.2.14)",
"q-racah.html#kls-14-2-14",
"generating"
],
[
"Continuous dual q-Hahn (KLS 14.3.13)",
"continuous-dual-q-hahn.html#kls-14-3-13",
"generating"
],
[
"Continuous dual q-Hahn (KLS 14.3.14)",
"continuous-dual-q-hahn.html#kls-14-3-14",
"generating"
],
[
"Continuous dual q-Hahn (KLS 14.3.15)",
"continuous-dual-q-hahn.html#kls-14-3-15",
"generating"
],
[
"Continuous dual q-Hahn (KLS 14.3.16)",
"continuous-dual-q-hahn.html#kls-14-3-16",
"generating"
],
[
"Continuous q-Hahn (KLS 14.4.11)",
"continuous-q-hahn.html#kls-14-4-11",
"generating"
],
[
"Continuous q-Hahn (KLS 14.4.12)",
"continuous-q-hahn.html#kls-14-4-12",
"generating"
],
[
"Continuous q-Hahn (KLS 14.4.13)",
"continuous-q-hahn.html#kls-14-4-13",
"generating"
],
[
"Big q-Jacobi (KLS 14.5.11)",
"big-q-jacobi.html#kls-14-5-11",
"generating"
],
[
"Big q-Jacobi (KLS 14.5.12)",
"big-q-jacobi.html#kls-14-5-12",
"generating"
],
[
"Big q-Legendre (KLS 14.5.24)",
"big-q-legendre.html#kls-14-5-24",
"generating"
],
[
"Big q-Legendre (KLS 14.5.25)",
"big-q-legendre.html#kls-14-5-25",
"generating"
],
[
"q-Hahn (KLS 14.6.11)",
"q-hahn.html#kls-14-6-11",
"generating"
],
[
"q-Hahn (KLS 14.6.12)",
"q-hahn.html#kls-14-6-12",
"generating"
],
[
"Dual q-Hahn (KLS 14.7.11)",
"dual-q-hahn.html#kls-14-7-11",
"generating"
],
[
"Dual q-Hahn (KLS 14.7.12)",
"dual-q-hahn.html#kls-14-7-12",
"generating"
],
[
"Al-Salam-Chihara (KLS 14.8.13)",
"al-salam-chihara.html#kls-14-8-13",
"generating"
],
[
"Al-Salam-Chihara (KLS 14.8.14)",
"al-salam-chihara.html#kls-14-8-14",
"generating"
],
[
"Al-Salam-Chihara (KLS 14.8.15)",
"al-salam-chihara.html#kls-14-8-15",
"generating"
],
[
"Al-Salam-Chihara (KLS 14.8.16)",
"al-salam-chihara.html#kls-14-8-16",
"generating"
],
[
"q-Meixner-Pollaczek (KLS 14.9.11)",
"q-meixner-pollaczek.html#kls-14-9-11",
"generating"
],
[
"q-Meixner-Pollaczek (KLS 14.9.12)",
"q-meixner-pollaczek.html#kls-14-9-12",
"generating"
],
[
"Continuous q-Jacobi (KLS 14.10.11)",
"continuous-q-jacobi.html#kls-14-10-11",
"generating"
],
[
"Continuous q-Jacobi (KLS 14.10.12)",
"continuous-q-jacobi.html#kls-14-10-12",
"generating"
],
[
"Continuous q-Jacobi (KLS 14.10.13)",
"continuous-q-jacobi.html#kls-14-10-13",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.27)",
"continuous-q-ultraspherical.html#kls-14-10-27",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.28)",
"continuous-q-ultraspherical.html#kls-14-10-28",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.29)",
"continuous-q-ultraspherical.html#kls-14-10-29",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.30)",
"continuous-q-ultraspherical.html#kls-14-10-30",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.31)",
"continuous-q-ultraspherical.html#kls-14-10-31",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.32)",
"continuous-q-ultraspherical.html#kls-14-10-32",
"generating"
],
[
"Continuous q-ultraspherical (KLS 14.10.33)",
"continuous-q-ultraspherical.html#kls-14-10-33",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.42)",
"continuous-q-legendre.html#kls-14-10-42",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.43)",
"continuous-q-legendre.html#kls-14-10-43",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.44)",
"continuous-q-legendre.html#kls-14-10-44",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.45)",
"continuous-q-legendre.html#kls-14-10-45",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.46)",
"continuous-q-legendre.html#kls-14-10-46",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.47)",
"continuous-q-legendre.html#kls-14-10-47",
"generating"
],
[
"Continuous q-Legendre (KLS 14.10.48)",
"continuous-q-legendre.html#kls-14-10-48",
"generating"
],
[
"Big q-Laguerre (KLS 14.11.11)",
"big-q-laguerre.html#kls-14-11-11",
"generating"
],
[
"Big q-Laguerre (KLS 14.11.12)",
"big-q-laguerre.html#kls-14-11-12",
"generating"
],
[
"Big q-Laguerre (KLS 14.11.13)",
"big-q-laguerre.html#kls-14-11-13",
"generating"
],
[
"Little q-Jacobi (KLS 14.12.11)",
"little-q-jacobi.html#kls-14-12-11",
"generating"
],
[
"Little q-Legendre (KLS 14.12.23)",
"little-q-legendre.html#kls-14-12-23",
"generating"
],
[
"q-Meixner (KLS 14.13.11)",
"q-meixner.html#kls-14-13-11",
"generating"
],
[
"q-Meixner (KLS 14.13.12)",
"q-meixner.html#kls-14-13-12",
"generating"
],
[
"Quantum q-Krawtchouk (KLS 14.14.11)",
"quantum-q-krawtchouk.html#kls-14-14-11",
"generating"
],
[
"Quantum q-Krawtchouk (KLS 14.14.12)",
"quantum-q-krawtchouk.html#kls-14-14-12",
"generating"
],
[
"q-Krawtchouk (KLS 14.15.11)",
"q-krawtchouk.html#kls-14-15-11",
"generating"
],
[
"Affine q-Krawtchouk (KLS 14.16.11)",
"affine-q-krawtchouk.html#kls-14-16-11",
"generating"
],
[
"Affine q-Krawtchouk (KLS 14.16.12)",
"affine-q-krawtchouk.html#kls-14-16-12",
"generating"
],
[
"Dual q-Krawtchouk (KLS 14.17.11)",
"dual-q-krawtchouk.html#kls-14-17-11",
"generating"
],
[
"Continuous big q-Hermite (KLS 14.18.13)",
"continuous-big-q-hermite.html#kls-14-18-13",
"generating"
],
[
"Continuous big q-Hermite (KLS 14.18.14)",
"continuous-big-q-hermite.html#kls-14-18-14",
"generating"
],
[
"Continuous big q-Hermite (KLS 14.18.15)",
"continuous-big-q-hermite.html#kls-14-18-15",
"generating"
],
[
"Continuous q-Laguerre (KLS 14.19.11)",
"continuous-q-laguerre.html#kls-14-19-11",
"generating"
],
[
"Continuous q-Laguerre (KLS 14.19.12)",
"continuous-q-laguerre.html#kls-14-19-12",
"generating"
],
[
"Continuous q-Laguerre (KLS 14.19.13)",
"continuous-q-laguerre.html#kls-14-19-13",
"generating"
],
[
"Continuous q-Laguerre (KLS 14.19.14)",
"continuous-q-laguerre.html#kls-14-19-14",
"generating"
],
[
"Little q-Laguerre (KLS 14.20.11)",
"little-q-laguerre.html#kls-14-20-11",
"generating"
],
[
"q-Laguerre (KLS 14.21.13)",
"q-laguerre.html#kls-14-21-13",
"generating"
],
[
"q-Laguerre (KLS 14.21.14)",
"q-laguerre.html#kls-14-21-14",
"generating"
],
[
"q-Laguerre (KLS 14.21.15)",
"q-laguerre.html#kls-14-21-15",
"generating"
],
[
"q-Laguerre (KLS 14.21.16)",
"q-laguerre.html#kls-14-21-16",
"generating"
],
[
"q-Bessel (KLS 14.22.11)",
"q-bessel.html#kls-14-22-11",
"generating"
],
[
"q-Bessel (KLS 14.22.12)",
"q-bessel.html#kls-14-22-12",
"generating"
],
[
"q-Charlier (KLS 14.23.11)",
"q-charlier.html#kls-14-23-11",
"generating"
],
[
"q-Charlier (KLS 14.23.12)",
"q-charlier.html#kls-14-23-12",
"generating"
],
[
"Al-Salam-Carlitz I (KLS 14.24.11)",
"al-salam-carlitz-i.html#kls-14-24-11",
"generating"
],
[
"Al-Salam-Carlitz II (KLS 14.25.11)",
"al-salam-carlitz-ii.html#kls-14-25-11",
"generating"
],
[
"Al-Salam-Carlitz II (KLS 14.25.12)",
"al-salam-carlitz-ii.html#kls-14-25-12",
"generating"
],
[
"Continuous q-Hermite (KLS 14.26.11)",
"continuous-q-hermite.html#kls-14-26-11",
"generating"
],
[
"Continuous q-Hermite (KLS 14.26.12)",
"continuous-q-hermite.html#kls-14-26-12",
"generating"
],
[
"Continuous q-Hermite (KLS 14.26.13)",
"continuous-q-hermite.html#kls-14-26-13",
"generating"
],
[
"Stieltjes-Wigert (KLS 14.27.11)",
"stieltjes-wigert.html#kls-14-27-11",
"generating"
],
[
"Stieltjes-Wigert (KLS 14.27.12)",
"stieltjes-wigert.html#kls-14-27-12",
"generating"
],
[
"Stieltjes-Wigert (KLS 14.27.13)",
"stieltjes-wigert.html#kls-14-27-13",
"generating"
],
[
"Discrete q-Hermite I (KLS 14.28.11)",
"discrete-q-hermite-i.html#kls-14-28-11",
"generating"
],
[
"Discrete q-Hermite II (KLS 14.29.12)",
"discrete-q-hermite-ii.html#kls-14-29-12",
"generating"
],
[
"Discrete q-Hermite II (KLS 14.29.13)",
"discrete-q-hermite-ii.html#kls-14-29-13",
"generating"
],
[
"Wilson (KLS 9.1.16)",
"wilson.html#kls-9-1-16",
"limits"
],
[
"Wilson (KLS 9.1.17)",
"wilson.html#kls-9-1-17",
"limits"
],
[
"Wilson (KLS 9.1.18)",
"wilson.html#kls-9-1-18",
"limits"
],
[
"Racah (KLS 9.2.15)",
"racah.html#kls-9-2-15",
"limits"
],
[
"Racah (KLS 9.2.16)",
"racah.html#kls-9-2-16",
"limits"
],
[
"Racah (KLS 9.2.17)",
"racah.html#kls-9-2-17",
"limits"
],
[
"Racah (KLS 9.2.18)",
"racah.html#kls-9-2-18",
"limits"
],
[
"Racah (KLS 9.2.19)",
"racah.html#kls-9-2-19",
"limits"
],
[
"Racah (KLS 9.2.20)",
"racah.html#kls-9-2-20",
"limits"
],
[
"Continuous dual Hahn (KLS 9.3.17)",
"continuous-dual-hahn.html#kls-9-3-17",
"limits"
],
[
"Continuous Hahn (KLS 9.4.14)",
"continuous-hahn.html#kls-9-4-14",
"limits"
],
[
"Continuous Hahn (KLS 9.4.15)",
"continuous-hahn.html#kls-9-4-15",
"limits"
],
[
"Continuous Hahn (KLS 9.4.16)",
"continuous-hahn.html#kls-9-4-16",
"limits"
],
[
"Hahn (KLS 9.5.14)",
"hahn.html#kls-9-5-14",
"limits"
],
[
"Hahn (KLS 9.5.15)",
"hahn.html#kls-9-5-15",
"limits"
],
[
"Hahn (KLS 9.5.16)",
"hahn.html#kls-9-5-16",
"limits"
],
[
"Dual Hahn (KLS 9.6.15)",
"dual-hahn.html#kls-9-6-15",
"limits"
],
[
"Dual Hahn (KLS 9.6.16)",
"dual-hahn.html#kls-9-6-16",
"limits"
],
[
"Meixner-Pollaczek (KLS 9.7.14)",
"meixner-pollaczek.html#kls-9-7-14",
"limits"
],
[
"Meixner-Pollaczek (KLS 9.7.15)",
"meixner-pollaczek.html#kls-9-7-15",
"limits"
],
[
"Jacobi (KLS 9.8.16)",
"jacobi.html#kls-9-8-16",
"limits"
],
[
"Jacobi (KLS 9.8.17)",
"jacobi.html#kls-9-8-17",
"limits"
],
[
"Jacobi (KLS 9.8.18)",
"jacobi.html#kls-9-8-18",
"limits"
],
[
"Gegenbauer (KLS 9.8.34)",
"gegenbauer.html#kls-9-8-34",
"limits"
],
[
"Pseudo Jacobi (KLS 9.9 remark)",
"pseudo-jacobi.html#kls-9-9-remark-l1",
"limits"
],
[
"Meixner (KLS 9.10.14)",
"meixner.html#kls-9-10-14",
"limits"
],
[
"Meixner (KLS 9.10.15)",
"meixner.html#kls-9-10-15",
"limits"
],
[
"Krawtchouk (KLS 9.11.14)",
"krawtchouk.html#kls-9-11-14",
"limits"
],
[
"Krawtchouk (KLS 9.11.15)",
"krawtchouk.html#kls-9-11-15",
"limits"
],
[
"Laguerre (KLS 9.12.13)",
"laguerre.html#kls-9-12-13",
"limits"
],
[
"Charlier (KLS 9.14.12)",
"charlier.html#kls-9-14-12",
"limits"
],
[
"Askey-Wilson (KLS 14.1.16)",
"askey-wilson.html#kls-14-1-16",
"limits"
],
[
"Askey-Wilson (KLS 14.1.17)",
"askey-wilson.html#kls-14-1-17",
"limits"
],
[
"Askey-Wilson (KLS 14.1.18)",
"askey-wilson.html#kls-14-1-18",
"limits"
],
[
"Askey-Wilson (KLS 14.1.19)",
"askey-wilson.html#kls-14-1-19",
"limits"
],
[
"Askey-Wilson (KLS 14.1.20)",
"askey-wilson.html#kls-14-1-20",
"limits"
],
[
"Askey-Wilson (KLS 14.1.21)",
"askey-wilson.html#kls-14-1-21",
"limits"
],
[
"q-Racah (KLS 14.2.15)",
"q-racah.html#kls-14-2-15",
"limits"
],
[
"q-Racah (KLS 14.2.16)",
"q-racah.html#kls-14-2-16",
"limits"
],
[
"q-Racah (KLS 14.2.17)",
"q-racah.html#kls-14-2-17",
"limits"
],
[
"q-Racah (KLS 14.2.18)",
"q-racah.html#kls-14-2-18",
"limits"
],
[
"q-Racah (KLS 14.2.19)",
"q-racah.html#kls-14-2-19",
"limits"
],
[
"q-Racah (KLS 14.2.20)",
"q-racah.html#kls-14-2-20",
"limits"
],
[
"q-Racah (KLS 14.2.21)",
"q-racah.html#kls-14-2-21",
"limits"
],
[
"q-Racah (KLS 14.2.22)",
"q-racah.html#kls-14-2-22",
"limits"
],
[
"q-Racah (KLS 14.2.23)",
"q-racah.html#kls-14-2-23",
"limits"
],
[
"q-Racah (KLS 14.2.24)",
"q-racah.html#kls-14-2-24",
"limits"
],
[
"Continuous dual q-Hahn (KLS 14.3.17)",
"continuous-dual-q-hahn.html#kls-14-3-17",
"limits"
],
[
"Continuous dual q-Hahn (KLS 14.3.18)",
"continuous-dual-q-hahn.html#kls-14-3-18",
"limits"
],
[
"Continuous q-Hahn (KLS 14.4.14)",
"continuous-q-hahn.html#kls-14-4-14",
"limits"
],
[
"Continuous q-Hahn (KLS 14.4.15)",
"continuous-q-hahn.html#kls-14-4-15",
"limits"
],
[
"Big q-Jacobi (KLS 14.5.13)",
"big-q-jacobi.html#kls-14-5-13",
"limits"
],
[
"Big q-Jacobi (KLS 14.5.14)",
"big-q-jacobi.html#kls-14-5-14",
"limits"
],
[
"Big q-Jacobi (KLS 14.5.15)",
"big-q-jacobi.html#kls-14-5-15",
"limits"
],
[
"Big q-Jacobi (KLS 14.5.16)",
"big-q-jacobi.html#kls-14-5-16",
"limits"
],
[
"Big q-Jacobi (KLS 14.5.17)",
"big-q-jacobi.html#kls-14-5-17",
"limits"
],
[
"Big q-Legendre (KLS 14.5.26)",
"big-q-legendre.html#kls-14-5-26",
"limits"
],
[
"Big q-Legendre (KLS 14.5.27)",
"big-q-legendre.html#kls-14-5-27",
"limits"
],
[
"q-Hahn (KLS 14.6.13)",
"q-hahn.html#kls-14-6-13",
"limits"
],
[
"q-Hahn (KLS 14.6.14)",
"q-hahn.html#kls-14-6-14",
"limits"
],
[
"q-Hahn (KLS 14.6.15)",
"q-hahn.html#kls-14-6-15",
"limits"
],
[
"q-Hahn (KLS 14.6.16)",
"q-hahn.html#kls-14-6-16",
"limits"
],
[
"q-Hahn (KLS 14.6.17)",
"q-hahn.html#kls-14-6-17",
"limits"
],
[
"q-Hahn (KLS 14.6.18)",
"q-hahn.html#kls-14-6-18",
"limits"
],
[
"Dual q-Hahn (KLS 14.7.13)",
"dual-q-hahn.html#kls-14-7-13",
"limits"
],
[
"Dual q-Hahn (KLS 14.7.14)",
"dual-q-hahn.html#kls-14-7-14",
"limits"
],
[
"Dual q-Hahn (KLS 14.7.15)",
"dual-q-hahn.html#kls-14-7-15",
"limits"
],
[
"Al-Salam-Chihara (KLS 14.8.17)",
"al-salam-chihara.html#kls-14-8-17",
"limits"
],
[
"Al-Salam-Chihara (KLS 14.8.18)",
"al-salam-chihara.html#kls-14-8-18",
"limits"
],
[
"Al-Salam-Chihara (KLS 14.8.19)",
"al-salam-chihara.html#kls-14-8-19",
"limits"
],
[
"q-Meixner-Pollaczek (KLS 14.9.13)",
"q-meixner-pollaczek.html#kls-14-9-13",
"limits"
],
[
"q-Meixner-Pollaczek (KLS 14.9.14)",
"q-meixner-pollaczek.html#kls-14-9-14",
"limits"
],
[
"q-Meixner-Pollaczek (KLS 14.9.15)",
"q-meixner-pollaczek.html#kls-14-9-15",
"limits"
],
[
"Continuous q-Jacobi (KLS 14.10.14)",
"continuous-q-jacobi.html#kls-14-10-14",
"limits"
],
[
"Continuous q-Jacobi (KLS 14.10.15)",
"continuous-q-jacobi.html#kls-14-10-15",
"limits"
],
[
"Continuous q-ultraspherical (KLS 14.10.34)",
"continuous-q-ultraspherical.html#kls-14-10-34",
"limits"
],
[
"Continuous q-ultraspherical (KLS 14.10.35)",
"continuous-q-ultraspherical.html#kls-14-10-35",
"limits"
],
[
"Continuous q-ultraspherical (KLS 14.10.1 remark)",
"continuous-q-ultraspherical.html#kls-14-10-1-remark-l1",
"limits"
],
[
"Continuous q-Legendre (KLS 14.10.49)",
"continuous-q-legendre.html#kls-14-10-49",
"limits"
],
[
"Big q-Laguerre (KLS 14.11.14)",
"big-q-laguerre.html#kls-14-11-14",
"limits"
],
[
"Big q-Laguerre (KLS 14.11.15)",
"big-q-laguerre.html#kls-14-11-15",
"limits"
],
[
"Big q-Laguerre (KLS 14.11.16)",
"big-q-laguerre.html#kls-14-11-16",
"limits"
],
[
"Little q-Jacobi (KLS 14.12.12)",
"little-q-jacobi.html#kls-14-12-12",
"limits"
],
[
"Little q-Jacobi (KLS 14.12.13)",
"little-q-jacobi.html#kls-14-12-13",
"limits"
],
[
"Little q-Jacobi (KLS 14.12.14)",
"little-q-jacobi.html#kls-14-12-14",
"limits"
],
[
"Little q-Jacobi (KLS 14.12.15)",
"little-q-jacobi.html#kls-14-12-15",
"limits"
],
[
"Little q-Jacobi (KLS 14.12.16)",
"little-q-jacobi.html#kls-14-12-16",
"limits"
],
[
"Little q-Legendre (KLS 14.12.24)",
"little-q-legendre.html#kls-14-12-24",
"limits"
],
[
"q-Meixner (KLS 14.13.14)",
"q-meixner.html#kls-14-13-14",
"limits"
],
[
"q-Meixner (KLS 14.13.15)",
"q-meixner.html#kls-14-13-15",
"limits"
],
[
"q-Meixner (KLS 14.13.16)",
"q-meixner.html#kls-14-13-16",
"limits"
],
[
"q-Meixner (KLS 14.13.17)",
"q-meixner.html#kls-14-13-17",
"limits"
],
[
"Quantum q-Krawtchouk (KLS 14.14.13)",
"quantum-q-krawtchouk.html#kls-14-14-13",
"limits"
],
[
"Quantum q-Krawtchouk (KLS 14.14.14)",
"quantum-q-krawtchouk.html#kls-14-14-14",
"limits"
],
[
"q-Krawtchouk (KLS 14.15.12)",
"q-krawtchouk.html#kls-14-15-12",
"limits"
],
[
"q-Krawtchouk (KLS 14.15.13)",
"q-krawtchouk.html#kls-14-15-13",
"limits"
],
[
"q-Krawtchouk (KLS 14.15.14)",
"q-krawtchouk.html#kls-14-15-14",
"limits"
],
[
"Affine q-Krawtchouk (KLS 14.16.13)",
"affine-q-krawtchouk.html#kls-14-16-13",
"limits"
],
[
"Affine q-Krawtchouk (KLS 14.16.14)",
"affine-q-krawtchouk.html#kls-14-16-14",
"limits"
],
[
"Dual q-Krawtchouk (KLS 14.17.12)",
"dual-q-krawtchouk.html#kls-14-17-12",
"limits"
],
[
"Dual q-Krawtchouk (KLS 14.17.13)",
"dual-q-krawtchouk.html#kls-14-17-13",
"limits"
],
[
"Continuous big q-Hermite (KLS 14.18.16)",
"continuous-big-q-hermite.html#kls-14-18-16",
"limits"
],
[
"Continuous big q-Hermite (KLS 14.18.17)",
"continuous-big-q-hermite.html#kls-14-18-17",
"limits"
],
[
"Continuous big q-Hermite (KLS 14.18.18)",
"continuous-big-q-hermite.html#kls-14-18-18",
"limits"
],
[
"Continuous q-Laguerre (KLS 14.19.15)",
"continuous-q-laguerre.html#kls-14-19-15",
"limits"
],
[
"Continuous q-Laguerre (KLS 14.19.16)",
"continuous-q-laguerre.html#kls-14-19-16",
"limits"
],
[
"Little q-Laguerre (KLS 14.20.12)",
"little-q-laguerre.html#kls-14-20-12",
"limits"
],
[
"Little q-Laguerre (KLS 14.20.13)",
"little-q-laguerre.html#kls-14-20-13",
"limits"
],
[
"q-Laguerre (KLS 14.21.17)",
"q-laguerre.html#kls-14-21-17",
"limits"
],
[
"q-Laguerre (KLS 14.21.18)",
"q-laguerre.html#kls-14-21-18",
"limits"
],
[
"q-Laguerre (KLS 14.21.19)",
"q-laguerre.html#kls-14-21-19",
"limits"
],
[
"q-Bessel (KLS 14.22.13)",
"q-bessel.html#kls-14-22-13",
"limits"
],
[
"q-Bessel (KLS 14.22.14)",
"q-bessel.html#kls-14-22-14",
"limits"
],
[
"q-Bessel (KLS 14.22.15)",
"q-bessel.html#kls-14-22-15",
"limits"
],
[
"q-Charlier (KLS 14.23.14)",
"q-charlier.html#kls-14-23-14",
"limits"
],
[
"q-Charlier (KLS 14.23.15)",
"q-charlier.html#kls-14-23-15",
"limits"
],
[
"Al-Salam-Carlitz I (KLS 14.24.12)",
"al-salam-carlitz-i.html#kls-14-24-12",
"limits"
],
[
"Al-Salam-Carlitz I (KLS 14.24.13)",
"al-salam-carlitz-i.html#kls-14-24-13",
"limits"
],
[
"Al-Salam-Carlitz I (KLS 14.24.14)",
"al-salam-carlitz-i.html#kls-14-24-14",
"limits"
],
[
"Al-Salam-Carlitz II (KLS 14.25.13)",
"al-salam-carlitz-ii.html#kls-14-25-13",
"limits"
],
[
"Al-Salam-Carlitz II (KLS 14.25.14)",
"al-salam-carlitz-ii.html#kls-14-25-14",
"limits"
],
[
"Al-Salam-Carlitz II (KLS 14.25.15)",
"al-salam-carlitz-ii.html#kls-14-25-15",
"limits"
],
[
"Continuous q-Hermite (KLS 14.26.14)",
"continuous-q-hermite.html#kls-14-26-14",
"limits"
],
[
"Stieltjes-Wigert (KLS 14.27.14)",
"stieltjes-wigert.html#kls-14-27-14",
"limits"
],
[
"Discrete q-Hermite I (KLS 14.28.12)",
"discrete-q-hermite-i.html#kls-14-28-12",
"limits"
],
[
"Discrete q-Hermite II (KLS 14.29.14)",
"discrete-q-hermite-ii.html#kls-14-29-14",
"limits"
],
[
"Wilson (KLS 9.1 remark)",
"wilson.html#kls-9-1-remark-i1",
"interrelations"
],
[
"Racah (KLS 9.2 remark)",
"racah.html#kls-9-2-remark-i1",
"interrelations"
],
[
"Hahn (KLS 9.5 remark)",
"hahn.html#kls-9-5-remark-i1",
"interrelations"
],
[
"Jacobi (KLS 9.8 remark)",
"jacobi.html#kls-9-8-remark-i1",
"interrelations"
],
[
"Jacobi (KLS 9.8 remark)",
"jacobi.html#kls-9-8-remark-i2",
"interrelations"
],
[
"Jacobi (KLS 9.8 remark)",
"jacobi.html#kls-9-8-remark-i3",
"interrelations"
],
[
"Jacobi (KLS 9.8 remark)",
"jacobi.html#kls-9-8-remark-i4",
"interrelations"
],
[
"Gegenbauer (KLS 9.8.2 remark)",
"gegenbauer.html#kls-9-8-2-remark-i1",
"interrelations"
],
[
"Meixner (KLS 9.10 remark)",
"meixner.html#kls-9-10-remark-i1",
"interrelations"
],
[
"Krawtchouk (KLS 9.11 remark)",
"krawtchouk.html#kls-9-11-remark-i1",
"interrelations"
],
[
"Laguerre (KLS 9.12 remark)",
"laguerre.html#kls-9-12-remark-i1",
"interrelations"
],
[
"Laguerre (KLS 9.12 remark)",
"laguerre.html#kls-9-12-remark-i2",
"interrelations"
],
[
"Laguerre (KLS 9.12 remark)",
"laguerre.html#kls-9-12-remark-i3",
"interrelations"
],
[
"Laguerre (KLS 9.12 remark)",
"laguerre.html#kls-9-12-remark-i4",
"interrelations"
],
[
"Askey-Wilson (KLS 14.1 remark)",
"askey-wilson.html#kls-14-1-remark-i1",
"interrelations"
],
[
"Askey-Wilson (KLS 14.1 remark)",
"askey-wilson.html#kls-14-1-remark-i2",
"interrelations"
],
[
"q-Racah (KLS 14.2 remark)",
"q-racah.html#kls-14-2-remark-i1",
"interrelations"
],
[
"q-Racah (KLS 14.2 remark)",
"q-racah.html#kls-14-2-remark-i2",
"interrelations"
],
[
"Continuous q-Hahn (KLS 14.4 remark)",
"continuous-q-hahn.html#kls-14-4-remark-i1",
"interrelations"
],
[
"Big q-Jacobi (KLS 14.5 remark)",
"big-q-jacobi.html#kls-14-5-remark-i1",
"interrelations"
],
[
"q-Hahn (KLS 14.6 remark)",
"q-hahn.html#kls-14-6-remark-i1",
"interrelations"
],
[
"Askey-Wilson (KLS 14.10 remark)",
"askey-wilson.html#kls-14-10-remark-i1",
"interrelations"
],
[
"Continuous q-Jacobi (KLS 14.10 remark)",
"continuous-q-jacobi.html#kls-14-10-remark-i1",
"interrelations"
],
[
"Continuous q-Jacobi (KLS 14.10 remark)",
"continuous-q-jacobi.html#kls-14-10-remark-i2",
"interrelations"
],
[
"Continuous q-Jacobi (KLS 14.10 remark)",
"continuous-q-jacobi.html#kls-14-10-remark-i3",
"interrelations"
],
[
"Continuous q-Jacobi (KLS 14.10.1 remark)",
"continuous-q-jacobi.html#kls-14-10-1-remark-i1",
"interrelations"
],
[
"Continuous q-ultraspherical (KLS 14.10.1 remark)",
"continuous-q-ultraspherical.html#kls-14-10-1-remark-i1",
"interrelations"
],
[
"Continuous q-ultraspherical (KLS 14.10.1 remark)",
"continuous-q-ultraspherical.html#kls-14-10-1-remark-i2",
"interrelations"
],
[
"Continuous q-ultraspherical (KLS 14.10.1 remark)",
"continuous-q-ultraspherical.html#kls-14-10-1-remark-i3",
"interrelations"
],
[
"Askey-Wilson (KLS 14.10.2 remark)",
"askey-wilson.html#kls-14-10-2-remark-i1",
"interrelations"
],
[
"Continuous q-Legendre (KLS 14.10.2 remark)",
"continuous-q-legendre.html#kls-14-10-2-remark-i1",
"interrelations"
],
[
"Big q-Laguerre (KLS 14.11 remark)",
"big-q-laguerre.html#kls-14-11-remark-i1",
"interrelations"
],
[
"Little q-Jacobi (KLS 14.12 remark)",
"little-q-jacobi.html#kls-14-12-remark-i1",
"interrelations"
],
[
"Little q-Jacobi (KLS 14.12 remark)",
"little-q-jacobi.html#kls-14-12-remark-i2",
"interrelations"
],
[
"q-Meixner (KLS 14.13 remark)",
"q-meixner.html#kls-14-13-remark-i1",
"interrelations"
],
[
"Quantum q-Krawtchouk (KLS 14.14 remark)",
"quantum-q-krawtchouk.html#kls-14-14-remark-i1",
"interrelations"
],
[
"q-Krawtchouk (KLS 14.15 remark)",
"q-krawtchouk.html#kls-14-15-remark-i1",
"interrelations"
],
[
"Affine q-Krawtchouk (KLS 14.16 remark)",
"affine-q-krawtchouk.html#kls-14-16-remark-i1",
"interrelations"
],
[
"Continuous dual q-Hahn (KLS 14.19 remark)",
"continuous-dual-q-hahn.html#kls-14-19-remark-i1",
"interrelations"
],
[
"Little q-Laguerre (KLS 14.20 remark)",
"little-q-laguerre.html#kls-14-20-remark-i1",
"interrelations"
],
[
"q-Laguerre (KLS 14.21 remark)",
"q-laguerre.html#kls-14-21-remark-i1",
"interrelations"
],
[
"q-Laguerre (KLS 14.21 remark)",
"q-laguerre.html#kls-14-21-remark-i2",
"interrelations"
],
[
"q-Laguerre (KLS 14.21 remark)",
"q-laguerre.html#kls-14-21-remark-i3",
"interrelations"
],
[
"Al-Salam-Carlitz I (KLS 14.24 remark)",
"al-salam-carlitz-i.html#kls-14-24-remark-i1",
"interrelations"
],
[
"Al-Salam-Carlitz II (KLS 14.25 remark)",
"al-salam-carlitz-ii.html#kls-14-25-remark-i1",
"interrelations"
],
[
"Discrete q-Hermite I (KLS 14.28 remark)",
"discrete-q-hermite-i.html#kls-14-28-remark-i1",
"interrelations"
],
[
"Discrete q-Hermite II (KLS 14.29 remark)",
"discrete-q-hermite-ii.html#kls-14-29-remark-i1",
"interrelations"
],
[
"Hermite (DLMF 18.18.23)",
"hermite.html#dlmf-18-18-23",
"linearization"
],
[
"Gegenbauer (DLMF 18.18.22)",
"gegenbauer.html#dlmf-18-18-22",
"linearization"
],
[
"Chebyshev, first kind (DLMF 18.18.21)",
"chebyshev-t.html#dlmf-18-18-21",
"linearization"
],
[
"Chebyshev, second kind (DLMF 18.18.22)",
"chebyshev-u.html#dlmf-18-18-22",
"linearization"
],
[
"Legendre (DLMF 18.18.22)",
"legendre.html#dlmf-18-18-22",
"linearization"
],
[
"Continuous q-Hermite (Rogers (1894))",
"continuous-q-hermite.html#rogers--1894-",
"linearization"
],
[
"Continuous q-ultraspherical (Rogers (1895))",
"continuous-q-ultraspherical.html#rogers--1895-",
"linearization"
]
];
