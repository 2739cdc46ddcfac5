//! Memory that is free serves any size of object, or goes back to the system.

#![cfg(all(target_os = "linux", not(system_allocator)))]

use crate::cekko::{FIGURES, cekko};

/// Each phase fills 16 MB with vectors of one size, and keeps one in every 16 KB. If each of those,
/// and the pair that holds it, pinned a page of its own, the six phases would hold 48 MB between them.
#[test]
fn survivors_of_different_sizes_share_pages() {
    let [before, after] = cekko("")
        .program(&format!(
            "{FIGURES}
             (define survivors '())
             (define (phase size)
               (do ((i 0 (+ i 1)) (all '() (cons (make-vector (- (quotient size 8) 3)) all)))
                   ((= i (quotient 16000000 size)) (gc) (length all))
                 (when (and (pair? all) (zero? (modulo i (quotient 16384 size))))
                   (set! survivors (cons (car all) survivors)))))
             (define (resident) (gc) (figure 'resident-bytes))
             (define before (resident))
             (for-each (lambda (size) (phase size) (gc)) '(64 96 128 160 256 512))
             (show before (resident))"
        ))
        .numbers();
    assert!(after < before + (28 << 20), "from {before} to {after} resident bytes");
}

#[test]
fn a_full_collection_gives_free_memory_back() {
    for make in ["(make-list 2000000 0)", "(make-vector 8000000 0)"] {
        let [before, full, after] = cekko("")
            .program(&format!(
                "{FIGURES}
                 (define (resident) (gc) (figure 'resident-bytes))
                 (show (resident))
                 (define spike {make})
                 (show (resident))
                 (set! spike #f)
                 (show (resident))"
            ))
            .numbers();
        assert!(
            full > before + (50 << 20) && after < before + (4 << 20),
            "{before} {full} {after}"
        );
    }
}

#[test]
fn a_short_string_symbol_or_bytevector_is_one_object_of_48_bytes() {
    for make in ["(make-string 7)", "(make-string 22)", "(make-bytevector 16)", "(gensym)"] {
        let [bytes] = cekko("")
            .program(&format!(
                "{FIGURES}
                 (define all (make-vector 10000 #f))
                 (define (fill) (do ((i 0 (+ i 1))) ((= i 10000)) (vector-set! all i {make})))
                 (fill) (vector-fill! all #f)
                 (let ((before (live))) (fill) (show (round (/ (- (live) before) 10000))))"
            ))
            .numbers();
        assert_eq!(bytes, 48, "{make}");
    }
}
