# Calls `work` with a known value in each callee-saved register, and exits.
	.text
	.globl  main
	.type   main, @function
main:
	.cfi_startproc
	pushq   %rax
	.cfi_def_cfa_offset 16
	movl    $101, %ebx
	movl    $102, %ebp
	movl    $103, %r12d
	movl    $104, %r13d
	movl    $105, %r14d
	movl    $106, %r15d
	call    work
	xorl    %edi, %edi
	call    exit@PLT
	.cfi_endproc
	.size   main, .-main

	.section .note.GNU-stack,"",@progbits
